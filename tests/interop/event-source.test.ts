/* global EventSource */
import { deploy } from '../support/belfry/deployment.ts';
import { launchBrowser } from '../support/clients/browser.ts';
import { Http } from '../support/clients/http.ts';
import { until } from '../support/wait.ts';

let deployment;
afterAll(() => deployment?.stop());

test("of a browser's two EventSources on one subscription, the older gives up", async () => {
  deployment = await deploy('single', { tls: 'off' });
  const { url } = await new Http(deployment).subscribe();
  const page = await (await launchBrowser()).newPage();
  await page.goto(`${new URL(url).origin}/healthz`.replace('localhost', '127.0.0.1'));
  const open = () =>
    page.evaluateHandle(
      (address) =>
        new Promise((resolve) => {
          const source = new EventSource(address);
          source.onopen = () => resolve(source);
        }),
      url,
    );
  const [older, newer] = [await open(), await open()];
  const stateOf = (source) => source.evaluate(({ readyState }) => readyState);
  const [isOpen, isClosed] = [1, 2];
  await until(async () => (await stateOf(older)) === isClosed, 'the older to close');
  expect(await stateOf(newer)).toBe(isOpen);
});
