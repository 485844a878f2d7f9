// What each answer of each push service makes of a delivery.
import { admin } from '../support/belfry/admin.ts';
import { metricOf } from '../support/belfry/health.ts';
import { PushService, vendorNames } from '../support/push-services/push-service.ts';
import { vendors } from '../support/push-services/vendors.ts';
import { inParallel, until } from '../support/wait.ts';
import { countsOf, deployNotify, Site } from './site.ts';

let deployment, node;
let apps = 0;
beforeAll(async () => {
  ({ deployment } = await deployNotify());
  [node] = deployment.nodes;
});
afterAll(() => deployment?.stop());

const own = (vendor, details = undefined) =>
  Promise.all([Site.create(deployment, node, `app-${++apps}`, details), PushService.start(vendor)]);
const subscriptionsOf = async (site, user) =>
  (await site.call('GET', `/users/${user}`)).json.subscriptions?.length ?? 0;
const refusedApps = () => metricOf(node, 'belfry_notify_refused_apps{destination="other"}');
const alarmsFor = ({ origin }) =>
  node.log.split('\n').filter((line) => line.includes(origin) && line.includes('refuses all'));

describe.each(vendorNames)('%s', (vendor) => {
  test.concurrent('takes the smallest and the largest, with any TTL and topic', async () => {
    const [site, service] = await own(vendor);
    await site.subscribe('1', service);
    const tooLarge = { to: { all: true }, body: 'x'.repeat(5_000) };
    const { detail } = await site.ask(413, 'POST', '/notifications', tooLarge);
    const body = 'x'.repeat(5_000 - Number(/(\d+) bytes too large/.exec(detail)[1]));
    await site.ask(413, 'POST', '/notifications', { ...tooLarge, body: `${body}x` });

    for (const content of [
      { body },
      { payload: '' },
      { ttl: 0, urgency: 'very-low' },
      { ttl: 2_419_200, topic: 'a' },
    ]) {
      await site.counted(await site.notify('1', content), { sent: 1 });
    }
    expect(service.taken).toMatchObject([{ bytes: 4_096 }, { text: '' }, { ttl: 0 }, {}]);
    expect(service.taken[0].httpVersion).toBe(vendors[vendor].hasHttp2 ? '2.0' : '1.1');
    expect(service.violations).toEqual([]);
  });

  test.concurrent('each of its errors has its state, with its own words', async () => {
    const [site, service] = await own(vendor);
    const errors = Object.entries(vendors[vendor].errors);
    for (const [name] of errors) {
      service.answer(name, { to: await site.subscribe(name, service) });
    }
    await inParallel(4, 4, () => site.subscribe('healthy', service));
    const id = await site.notify({ all: true });
    const stateOf = (status) => {
      if (status === 404 || status === 410) return 'gone';
      return status >= 500 || [406, 429].includes(status) ? 'pending' : 'failed';
    };
    const found = await until(async () => {
      // A 404 is believed once the service has shown that it works.
      await site.notify('healthy');
      const all = (await site.deliveries(id)).filter(({ user }) => user !== 'healthy');
      const isOpen = ({ state, reason }) => state === 'pending' && /^$|404/.test(reason ?? '');
      return !all.some(isOpen) && all;
    }, 'every answer');

    for (const [name, { status, headers, body }] of errors) {
      const json = body.startsWith('{') ? JSON.parse(body) : {};
      const words = json.reason ?? json.message ?? headers['x-wns-error-description'] ?? body;
      const delivery = found.find(({ user }) => user === name);
      expect(delivery).toMatchObject({ user: name, state: stateOf(status) });
      expect(delivery.reason).toContain(`status ${status}`);
      expect(delivery.reason).toContain(words);
      expect(await subscriptionsOf(site, name)).toBe(Number(delivery.state !== 'gone'));
    }
  });

  test.concurrent('a wrong key removes nobody, and raises the alarm', async () => {
    const [[site, service], [other]] = await Promise.all([own(vendor), own(vendor)]);
    for (let count = 0; count < 5; count++) {
      await site.ask(
        201,
        'POST',
        '/users/1/subscriptions',
        service.subscribe(other.vapidPublicKey),
      );
    }
    await site.counted(await site.notify('1'), { failed: 5 });
    expect(await subscriptionsOf(site, '1')).toBe(5);
    await until(() => alarmsFor(service).length === 1);
    expect(await refusedApps()).toBeGreaterThan(0);
  });

  test.concurrent('a wrong clock removes nobody, and raises the alarm', async () => {
    const [site, service] = await own(vendor);
    await inParallel(5, 5, () => site.subscribe('1', service));
    service.skewMs = 2 * 86_400_000;
    await site.counted(await site.notify('1'), { failed: 5 });
    await until(() => alarmsFor(service).length === 1);
    expect(await subscriptionsOf(site, '1')).toBe(5);
    service.skewMs = 0;
    await site.counted(await site.notify('1'), { sent: 5 });
  });
});

describe('a 404', () => {
  test.concurrent.each([1, 40])(
    'for all %d endpoints of a service removes nobody',
    async (count) => {
      const [site, service] = await own('fcm');
      await inParallel(count, 8, () => site.subscribe('1', service));
      await site.counted(await site.notify('1'), { sent: count });
      const mend = service.answer('NotFound');
      const id = await site.notify('1');
      await until(() => service.requests >= 4 * count, 'three rounds of 404');
      expect((await site.read(id)).counts).toEqual(countsOf({ pending: count }));
      expect(alarmsFor(service)).toHaveLength(Number(count > 1));
      mend();
      await site.counted(id, { sent: count });
    },
  );

  test.concurrent('that begins in the middle of an announcement removes nobody', async () => {
    const [site, service] = await own('mozilla');
    await inParallel(120, 8, (index) => site.subscribe(`${index}`, service));
    service.answer({ status: 201 }, { times: 30 });
    const mend = service.answer('InvalidEndpoint');
    const id = await site.notify({ all: true });
    await until(() => service.requests >= 30 + 2 * 90, 'a second round of 404');
    mend();
    expect((await site.done(id)).counts).toEqual(countsOf({ sent: 120 }));
  });

  test.concurrent('beside a push that was taken removes its subscription', async () => {
    const [site, service] = await own('wns');
    await site.subscribe('1', service);
    service.answer('NotFound', { to: await site.subscribe('1', service) });
    await site.counted(await site.notify('1'), { sent: 1, gone: 1 });
    expect(await subscriptionsOf(site, '1')).toBe(1);
  });
});

test.concurrent('a dead subscription ends all that waits for it', async () => {
  const [site, service] = await own('apple');
  const device = await site.subscribe('1', service);
  service.answer('TooManyRequests', { times: 1, headers: { 'retry-after': '600' } });
  const waiting = await site.notify('1');
  await until(async () => (await site.deliveries(waiting))[0].reason);
  service.unsubscribe(device);
  await site.counted(await site.notify('1'), { gone: 1 });
  expect((await site.read(waiting)).counts).toEqual(countsOf({ gone: 1 }));
});

test.concurrent('when Apple refuses a Topic, the push goes without it', async () => {
  const [site, service] = await own('apple');
  await site.subscribe('1', service);
  service.refusesTopics = true;
  await site.counted(await site.notify('1', { topic: 'order' }), { sent: 1 });
  expect(service.taken).toMatchObject([{ topic: undefined }]);
});

test.concurrent("the site stands in for a subject, and a laptop's is warned of once", async () => {
  const [sited, service] = await own('apple', { site: 'https://shop.example.org/a' });
  await sited.subscribe('1', service);
  await sited.counted(await sited.notify('1'), { sent: 1 });

  for (const [site] of [await own('apple', {}), await own('apple', {})]) {
    await inParallel(2, 2, () => site.subscribe('1', service));
    await site.counted(await site.notify('1'), { failed: 2 });
  }
  const warnings = node.log
    .split('\n')
    .filter((line) => line.includes('refuses this VAPID subject'));
  expect(warnings).toEqual([expect.stringMatching(/postmaster@localhost.*--vapid-subject/)]);
  const { stdout } = await admin(node, 'inspect', service.origin);
  expect(stdout).toMatch(/^Sender +notify on /m);
  expect(stdout).toMatch(/^Last failure .*, refused: status 403: BadJwtToken$/m);
});
