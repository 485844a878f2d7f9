import { join } from 'node:path';
import { adminJson, logged } from '../support/belfry/admin.ts';
import { belfry } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { metricOf } from '../support/belfry/health.ts';
import { WebhookReceiver } from '../support/push-services/webhook-receiver.ts';
import { scratchFolder } from '../support/scratch.ts';
import { inParallel, until } from '../support/wait.ts';
import { deployNotify, expectFieldProblem, Site, states, userPath } from './site.ts';

const user = 'Zoë "the/buyer"';
const allTypes = states.slice(1).map((state) => `delivery.${state}`);
let deployment, node, service;
let apps = 0;

beforeAll(async () => {
  ({ deployment, service } = await deployNotify('single', { logLevel: 'debug' }));
  [node] = deployment.nodes;
});
afterAll(() => deployment?.stop());

/** A new app with one subscribed user, and a receiver that is its webhook. */
async function hooked({ events = undefined, hasHttp2 = false } = {}) {
  const [site, receiver] = await Promise.all([
    Site.create(deployment, node, `hooked-${++apps}`),
    WebhookReceiver.start({ hasHttp2 }),
  ]);
  const set = (url = receiver.url) => site.ask(200, 'PUT', '/webhook', { url, events });
  receiver.secret = (await set()).secret;
  const subscription = await site.subscribe(user, service);
  const [{ id }] = await deployment.sql('select id from belfry.notify_apps where name = $1', [
    site.name,
  ]);
  const waiting = () =>
    deployment.sql('select * from belfry.notify_events where app_id = $1', [id]);
  const drained = () => until(async () => (await waiting()).length === 0, 'no event to wait');
  const sent = async (to = user) => (await site.done(await site.notify(to))).id;
  return { site, receiver, subscription, appId: id, set, waiting, drained, sent };
}

const typesOf = (receiver) => receiver.taken.map(({ type }) => type).sort();
const droppedAs = (cause) => metricOf(node, `belfry_notify_events_dropped_total{cause="${cause}"}`);

describe('the resource', () => {
  let site, receiver, set;
  beforeAll(async () => {
    ({ site, receiver, set } = await hooked());
  });

  test('keeps its secret until it is removed, and does not show it', async () => {
    expect(receiver.secret).toMatch(/^whsec_[A-Za-z0-9+/]{43}=$/);
    const shown = { url: receiver.url, events: allTypes, disabled: false, lastFailure: null };
    expect(await site.ask(200, 'GET', '/webhook')).toEqual(shown);

    const changed = { url: `${receiver.origin}/other`, events: ['delivery.gone'] };
    expect(await site.ask(200, 'PUT', '/webhook', changed)).toEqual({ secret: receiver.secret });
    expect(await site.ask(200, 'GET', '/webhook')).toMatchObject(changed);

    await site.ask(204, 'DELETE', '/webhook');
    await site.ask(204, 'DELETE', '/webhook');
    expect(await site.ask(404, 'GET', '/webhook')).toMatchObject({ code: 'webhook_not_found' });
    expect((await set()).secret).not.toBe(receiver.secret);
  });

  test("is closed to another app, and to a page's token", async () => {
    const other = await Site.create(deployment, node, 'other');
    await other.ask(404, 'GET', '/webhook');
    await other.ask(204, 'DELETE', '/webhook');
    const { token } = await site.ask(201, 'POST', '/users/1/token');
    for (const method of ['GET', 'PUT', 'DELETE']) {
      const body = method === 'PUT' ? { url: receiver.url } : undefined;
      expect((await site.call(method, '/webhook', body, { key: token })).status).toBe(403);
    }
    await site.ask(200, 'GET', '/webhook');
  });

  test.each([
    ['url', /is missing/, 400, () => ({})],
    ['url', /https: URL/, 400, () => ({ url: 'javascript:void 0' })],
    ['url', /no password/, 400, (url) => ({ url: url.replace('//', '//a:b@') })],
    ['url', /at most 2048/, 400, (url) => ({ url: url + 'x'.repeat(2_048) })],
    ['url', /https: URL/, 403, (url) => ({ url: url.replace('https', 'http') })],
    ['url', /--outbound-allow/, 403, (url) => ({ url: url.replace('127.0.0.1', 'localhost') })],
    ['events', /at least one/, 400, (url) => ({ url, events: [] })],
    ['events', /a list/, 400, (url) => ({ url, events: 'delivery.sent' })],
    ['events[0]', /delivery\.sent/, 400, (url) => ({ url, events: ['sent'] })],
    ['events[0]', /one of/, 400, (url) => ({ url, events: ['delivery.pending'] })],
    ['secret', /not known/, 400, (url) => ({ url, secret: 'whsec_AAAA' })],
  ])('refuses a bad %s with %s, and changes nothing', async (field, remedy, status, bodyOf) => {
    const before = await site.ask(200, 'GET', '/webhook');
    const response = await site.call('PUT', '/webhook', bodyOf(`${receiver.origin}/new`));
    expectFieldProblem(response, field, remedy, status);
    expect(await site.ask(200, 'GET', '/webhook')).toEqual(before);
  });
});

test.concurrent.each([false, true])(
  'each change comes once, signed (HTTP/2: %s)',
  async (hasHttp2) => {
    const { site, receiver, subscription, drained, sent } = await hooked({ hasHttp2 });
    const notification = await sent();
    const [{ at }] = await site.deliveries(notification);
    const { report } = service.takenFor(subscription)[0].json.notification.data.belfry;
    for (const event of ['delivered', 'delivered', 'opened', 'delivered']) {
      await site.ask(204, 'POST', report.split('/api/v1')[1], { event }, { key: null });
    }
    await drained();
    expect(typesOf(receiver)).toEqual(['delivery.delivered', 'delivery.opened', 'delivery.sent']);
    expect(receiver.taken).toContainEqual({
      type: 'delivery.sent',
      timestamp: at,
      data: { notification, user, subscription: subscription.id, reason: null },
    });
    expect(new Set(receiver.requests.map(({ id }) => id)).size).toBe(3);
    expect(receiver.requests[0]).toMatchObject({
      path: '/events?from=belfry',
      headers: { 'content-type': 'application/json' },
    });
    expect(receiver.violations).toEqual([]);
  },
);

test.concurrent(
  'every other end has its event, with the reason, and a retry has none',
  async () => {
    const { site, receiver, subscription, drained } = await hooked();
    const [dead, refused] = [
      await site.subscribe('b', service),
      await site.subscribe('b', service),
    ];
    service.unsubscribe(dead);
    service.answer('TooLarge', { to: refused });
    service.answer('Unavailable', { to: subscription });
    const ids = [await site.notify('b'), await site.notify(user, { ttl: 1 })];
    const answered = async (content) => {
      const id = await site.notify(user, content);
      await until(async () => (await site.deliveries(id))[0]?.reason, 'a first answer');
      return id;
    };
    ids.push(await answered({ topic: 'order' }), await answered({ topic: 'order' }));
    await site.ask(204, 'DELETE', `/notifications/${ids.at(-1)}`);

    await until(() => receiver.taken.length >= 5, 'five events');
    await drained();
    expect(typesOf(receiver)).toEqual(
      ['cancelled', 'expired', 'failed', 'gone', 'replaced'].map((state) => `delivery.${state}`),
    );
    for (const notification of ids) {
      for (const { state, at, ...data } of await site.deliveries(notification)) {
        const event = { type: `delivery.${state}`, timestamp: at, data: { notification, ...data } };
        expect(receiver.taken).toContainEqual(event);
      }
    }
  },
);

test.concurrent('only the chosen events are stored, and none without a webhook', async () => {
  const { site, receiver, subscription, waiting, sent } = await hooked({
    events: ['delivery.gone'],
  });
  await receiver.down();
  await sent();
  const second = await site.subscribe('b', service);
  for (const one of [subscription, second]) service.unsubscribe(one);
  await sent();
  expect(await waiting()).toMatchObject([{ state: 'gone' }]);

  await site.ask(204, 'DELETE', '/webhook');
  await sent('b');
  expect(await waiting()).toEqual([]);
});

test.concurrent(
  'no moment has a change without its event, and all arrive after an outage',
  async () => {
    const { site, receiver, appId, drained } = await hooked();
    await receiver.down();
    await inParallel(59, 8, (index) => site.subscribe(`user-${index}`, service));
    await site.notify({ all: true });
    const both = `select
    (select count(*) from belfry.notify_deliveries where app_id = $1 and state = 'sent') as changes,
    (select count(*) from belfry.notify_events where app_id = $1) as events`;
    await until(async () => {
      const [{ changes, events }] = await deployment.sql(both, [appId]);
      expect(events).toBe(changes);
      return changes === '60';
    });
    const { reason } = await until(
      async () => (await site.ask(200, 'GET', '/webhook')).lastFailure,
    );
    expect(reason).toBe('ECONNREFUSED');
    await receiver.up();
    await drained();
    expect(new Set(receiver.taken.map(({ data }) => data.user)).size).toBe(60);
  },
);

test.concurrent.each([301, 401, 404, 500])(
  'after %d, the same event comes again',
  async (status) => {
    const { site, receiver, drained, sent } = await hooked();
    const refusal = { status, headers: { location: '/moved' }, body: `Who is ${user}?` };
    receiver.answer = () => (receiver.requests.length === 1 ? refusal : { status: 200 });
    await sent();
    await drained();
    const [{ id, path, text, headers }, ...later] = receiver.requests;
    expect(later).toMatchObject([{ id, path, text, status: 200 }]);
    const timeOf = (all) => Number(all['webhook-timestamp']);
    expect(timeOf(later[0].headers)).toBeGreaterThan(timeOf(headers));
    const { lastFailure } = await site.ask(200, 'GET', '/webhook');
    expect(lastFailure.reason).toBe(`status ${status}`);
  },
);

test.concurrent('Retry-After holds back all events, until the webhook is set again', async () => {
  const { receiver, set, waiting, sent } = await hooked();
  receiver.answer = () => ({ status: 429, headers: { 'retry-after': '600' } });
  await sent();
  const [first] = await until(async () => waiting().then((all) => all[0].failures === 1 && all));
  expect(first.due_at - first.happened_at).toBeGreaterThanOrEqual(600_000);

  receiver.answer = () => ({ status: 204 });
  await sent();
  // Another app's event, which came later, has been sent.
  const other = await hooked();
  await other.sent();
  await other.drained();
  expect(receiver.requests).toHaveLength(1);
  await set(`${receiver.origin}/mended`);
  await until(() => receiver.taken.length === 1);
  expect(receiver.requests[1].path).toBe('/mended');
});

test.concurrent('410 disables the webhook, until it is set again', async () => {
  const { site, receiver, set, waiting, drained, sent } = await hooked();
  receiver.answer = () => ({ status: 410 });
  await sent();
  await drained();
  expect(await site.ask(200, 'GET', '/webhook')).toMatchObject({
    disabled: true,
    lastFailure: { reason: 'status 410' },
  });
  await until(async () => (await droppedAs('disabled')) >= 1);
  const warning = 'A webhook has answered 410, and is disabled until it is set again';
  expect(logged(node, warning)).toMatchObject([{ app: site.name }]);
  await sent();
  expect(await waiting()).toEqual([]);

  receiver.answer = () => ({ status: 204 });
  await set();
  const notification = await sent();
  await drained();
  expect(receiver.taken).toMatchObject([{ data: { notification } }]);
  expect(receiver.requests).toHaveLength(2);
});

test.concurrent('an event is tried for three days, and then dropped and counted', async () => {
  const { receiver, waiting, drained, sent } = await hooked();
  await receiver.down();
  const [older, younger] = [await sent(), await sent()];
  const age =
    'update belfry.notify_events set happened_at = now() - $2::interval where notification_id = $1';
  await deployment.sql(age, [older, '72:01:00']);
  await deployment.sql(age, [younger, '71:50:00']);
  await until(async () => (await waiting()).length === 1);
  await until(async () => (await droppedAs('expired')) === 1);
  const oldest = () => metricOf(node, 'belfry_notify_oldest_event_seconds');
  await until(async () => (await oldest()) > 71 * 3_600);
  await receiver.up();
  await drained();
  expect(receiver.taken).toMatchObject([{ data: { notification: younger } }]);
});

test.concurrent('the guard judges the URL again at each attempt', async () => {
  const { site, receiver, appId, sent } = await hooked();
  // As if the operator had since taken the host out of --outbound-allow.
  const url = receiver.url.replace('127.0.0.1', 'localhost');
  await deployment.sql('update belfry.notify_webhooks set url = $2 where app_id = $1', [
    appId,
    url,
  ]);
  await sent();
  const { reason } = await until(async () => (await site.ask(200, 'GET', '/webhook')).lastFailure);
  expect({ reason, opened: receiver.opened }).toEqual({ reason: 'destination_refused', opened: 0 });
});

test.concurrent(
  'events count against their app, and go with their user and their app',
  async () => {
    const { site, receiver, appId, waiting, sent } = await hooked();
    const tally = `
    select coalesce(sum(bytes), 0)::integer as bytes from (
      select holder, bytes from belfry.tallies union all select holder, bytes from belfry.unfolded
    ) parts where holder = $1`;
    const bytes = async () => (await deployment.sql(tally, [appId]))[0].bytes;
    await receiver.down();
    await site.subscribe('b', service);
    await sent({ all: true });
    await site.ask(204, 'DELETE', userPath(user));
    expect(await waiting()).toMatchObject([{ user_id: 'b' }]);

    const withEvent = await bytes();
    await site.ask(204, 'DELETE', '/webhook');
    expect(withEvent - (await bytes())).toBeGreaterThan(260);

    await site.ask(200, 'PUT', '/webhook', { url: receiver.url });
    await sent('b');
    expect(await waiting()).toHaveLength(1);
    await adminJson(node, 'app', 'remove', site.name);
    expect({ waiting: await waiting(), bytes: await bytes() }).toEqual({ waiting: [], bytes: 0 });
    const webhooks = 'select from belfry.notify_webhooks where app_id = $1';
    expect(await deployment.sql(webhooks, [appId])).toEqual([]);
  },
);

test('an export carries the webhook, its secret and the events that wait', async () => {
  const { site, receiver, waiting, sent } = await hooked();
  await receiver.down();
  const notification = await sent();
  const [{ id }] = await waiting();
  const [file, dataDir] = [join(scratchFolder(), 'export'), scratchFolder()];
  expect(await belfry(['export', file, '--data-dir', deployment.dataDir])).toMatchObject({
    code: 0,
  });
  await site.ask(204, 'DELETE', '/webhook');
  expect(await belfry(['import', file, '--data-dir', dataDir])).toMatchObject({ code: 0 });

  await receiver.up();
  const copy = await deploy('single', { dataDir, outboundAllow: '127.0.0.1' }, { env: node.env });
  await until(() => receiver.taken.length > 0);
  await copy.stop();
  expect(receiver.requests).toMatchObject([
    { id: `msg_${id.replaceAll('-', '')}`, event: { data: { notification } } },
  ]);
});

test("the log and the metrics have no user's id, secret or URL, and count the attempts", async () => {
  const metrics = await (await fetch(`${node.admin}/metrics`)).text();
  expect(node.log).toContain('"sender":"webhooks"');
  expect(metrics).toMatch(/^belfry_outbound_attempts_total\{sender="webhooks".*"taken"\} [1-9]/m);
  for (const text of [node.log, metrics]) expect(text).not.toMatch(/Zoë|whsec_|from=belfry/);
});
