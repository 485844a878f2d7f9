// The suites share the servers of `pair.ts`.
import './relay.suite.ts';
import './proxy.suite.ts';
