// The suites share the browser and the servers of `scene.ts`.
import './page.suite.ts';
import './worker.suite.ts';
import './link-page.suite.ts';
import './shop.suite.ts';
