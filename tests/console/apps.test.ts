/* global document */
import { adminJson } from '../support/belfry/admin.ts';
import { launchBrowser, textsOf } from '../support/clients/browser.ts';
import { PushService } from '../support/push-services/push-service.ts';
import { until } from '../support/wait.ts';
import { deployNotify, Site } from '../notify/site.ts';

let deployment, page, service, site;
beforeAll(async () => {
  const opening = launchBrowser().then((browser) => browser.newPage());
  [page, { deployment, service, site }] = await Promise.all([opening, deployNotify()]);
});
afterAll(() => deployment?.stop());

const rows = () =>
  page.evaluate(() =>
    Array.from(document.querySelectorAll('#app-list tbody tr'), (row) =>
      Array.from(row.cells, (cell) => cell.textContent).join('|'),
    ),
  );
const fits = () =>
  page.evaluate(() => document.documentElement.scrollWidth <= document.documentElement.clientWidth);

test("each app's counts are shown by state and by service, and nothing of its users", async () => {
  const other = await PushService.start('mozilla');
  const subscriptions = [];
  for (const at of [service, service, other]) subscriptions.push(await site.subscribe('ann-x', at));
  other.unsubscribe(subscriptions[2]);
  await site.counted(await site.notify('ann-x', { body: 'Private' }), { sent: 2, gone: 1 });
  await site.notify('ann-x', { sendAt: new Date(Date.now() + 3_600_000) });
  await Site.create(deployment, site.node, '<b>blog</b>');

  await page.setViewport({ width: 1280, height: 700 });
  await page.goto(site.node.admin);
  await until(async () => (await rows()).length === 4, 'the apps');
  expect((await textsOf(page, '#app-list thead th')).slice(1).join(' ')).toBe(
    'Subscriptions Pending Sent Delivered Opened Expired Gone Failed Replaced Cancelled',
  );
  expect(await rows()).toEqual([
    '<b>blog</b>|0|0|0|0|0|0|0|0|0|0',
    'shop1 notification scheduled|2|0|2|0|0|0|1|0|0|0',
    `${new URL(service.origin).host}|2|0|2|0|0|0|0|0|0|0`,
    `${new URL(other.origin).host}|0|0|0|0|0|0|1|0|0|0`,
  ]);
  expect(await fits()).toBe(true);
  await page.setViewport({ width: 360, height: 700 });
  expect(await fits()).toBe(true);

  const sent = await (await fetch(`${site.node.admin}/console/apps`)).text();
  const [{ endpoint }] = subscriptions;
  for (const kept of ['ann-x', 'Private', endpoint.slice(-20), site.vapidPublicKey, '"keys"']) {
    expect(sent).not.toContain(kept);
  }
});

test('the panel goes with the last app', async () => {
  for (const name of ['shop', '<b>blog</b>']) await adminJson(site.node, 'app', 'remove', name);
  await until(() => page.$eval('#apps', (panel) => panel.hidden), 'the panel to be hidden');
  expect(await rows()).toEqual([]);
});
