import { adminJson } from '../support/belfry/admin.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { run } from '../support/child.ts';
import { blocksOf } from '../support/manual.ts';
import { until } from '../support/wait.ts';
import { FirefoxUser } from './firefox-user.ts';
import { startShop } from './shop.ts';

/**
 * `home` is a default Belfry, as `npm start` gives, and Firefox's push service. To `outside`, that is
 * a vendor's, which gives no receipt: there, `delivered` can only be the worker's word.
 */
let home, outside, user;
beforeAll(async () => {
  home = await deploy('single');
  [user, outside] = await Promise.all([
    FirefoxUser.start(home.nodes[0], home.caPath),
    deploy(
      'single',
      { tls: 'off', outboundAllow: 'localhost' },
      { env: { NODE_EXTRA_CA_CERTS: home.caPath } },
    ),
  ]);
});
afterAll(() => Promise.all([home?.stop(), outside?.stop()]));

describe('the shop', () => {
  let site, cookie;
  const ship = () => fetch(`${site}ship`, { method: 'POST', headers: { cookie } });
  const account = async () => (await fetch(`${site}account`, { headers: { cookie } })).json();
  const reaches = (number, state) =>
    until(async () => {
      const { deliveries } = (await account()).orders.find((order) => order.number === number);
      return deliveries.map((one) => one.state).join() === state;
    }, `order ${number} to be ${state}`);

  test('goes from a click on its button to a click on the notification', async () => {
    ({ site } = await startShop(outside.nodes[0], outside.nodes[0].origin));
    await user.page.goto(site);
    await user.shows('Any name');
    await user.page.type('#name', 'customer 42\n');
    await user.shows('Hear from us');
    cookie = `shop=${(await user.browser.cookies()).find(({ name }) => name === 'shop').value}`;
    await user.page.click('#turn-on');
    await user.allow();
    await user.shows('Notifications are on.');

    await user.page.click('#ship');
    await user.shows('Order 1: delivered');
    await user.clicks('Order 1 has shipped: It arrives on Friday.');
    await user.hasOpened(`${site}?order=1`);
    expect(await reaches(1, 'opened')).toBe(true);
  });

  test('reaches a browser that was closed, with no page of the shop open', async () => {
    await user.close();
    await ship();
    await reaches(2, 'sent');
    await user.open();
    await user.sees('Order 2 has shipped: It arrives on Friday.');
    expect(await reaches(2, 'delivered')).toBe(true);
  });

  test('follows, by its worker alone, a push service that has forgotten the browser', async () => {
    const stored = () => outside.sql('select endpoint from belfry.notify_subscriptions');
    const [old] = await stored();
    await adminJson(home.nodes[0], 'remove', old.endpoint);
    const isReplaced = async () => (await stored()).every((one) => one.endpoint !== old.endpoint);
    await until(isReplaced, 'the new subscription', 60_000);
    expect(await stored()).toHaveLength(1);
    await ship();
    await reaches(3, 'delivered');
  });

  test('leaves nothing at sign-out', async () => {
    await user.page.goto(site);
    await user.shows('Notifications are on.');
    await user.page.click('#sign-out');
    await user.shows('Any name');
    expect(await outside.sql('select from belfry.notify_subscriptions')).toEqual([]);
    const left = 'navigator.serviceWorker.ready.then((one) => one.pushManager.getSubscription())';
    expect(await user.page.evaluate(left)).toBeNull();
  });
});

test('a link, made and used as the manual says, lets curl reach the browser', async () => {
  const [node] = home.nodes;
  const { apiKey } = await adminJson(node, 'app', 'create', 'home');
  await user.page.goto((await adminJson(node, 'app', 'link', 'home', 'me')).url);
  await user.shows('Turn on notifications');
  await user.page.click('#turn-on');
  await user.allow();
  await user.shows('They are on');
  await user.page.click('#test');
  await user.sees('It works: Notifications from home will look like this.');

  const { text } = blocksOf('browser.md').find((block) => block.text.startsWith('curl'));
  const env = { KEY: apiKey, CURL_CA_BUNDLE: home.caPath };
  const sent = await run('sh', ['-c', text.replace('https://push.example.org', node.origin)], {
    env,
  });
  expect(JSON.parse(sent.stdout)).toHaveProperty('id');
  await user.sees('home: Backup done');
});

test('the shop starts beside a default Belfry, and trusts its local CA', async () => {
  const { site } = await startShop(home.nodes[0], home.nodes[0].origin);
  await user.page.goto(site);
  await user.shows('Any name');
  await user.page.type('#name', 'me\n');
  await user.shows('Hear from us');
  await user.page.click('#turn-on');
  await user.allow();
  await user.shows('Notifications are on.');
  await user.page.click('#ship');
  expect(await user.shows('Order 1: delivered')).toBe(true);
});
