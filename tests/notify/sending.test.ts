import { topologies } from '../support/belfry/deployment.ts';
import { metricOf } from '../support/belfry/health.ts';
import { PushService } from '../support/push-services/push-service.ts';
import { inParallel, until } from '../support/wait.ts';
import { countsOf, deployNotify, Site, userPath } from './site.ts';

describe.each(topologies)('%s', (topology) => {
  let deployment, nodes, site, service;
  let apps = 0;
  beforeAll(async () => {
    ({ deployment, nodes, site, service } = await deployNotify(topology));
  });
  afterAll(() => deployment?.stop());

  /** An app and a push service that no other test has. */
  const own = () =>
    Promise.all([Site.create(deployment, nodes[0], `own-${++apps}`), PushService.start('fcm')]);
  const inMs = (ms) => new Date(Date.now() + ms).toISOString();
  const answered = (app, id) =>
    until(async () => (await app.deliveries(id))[0]?.reason, 'a first answer');

  test.concurrent('each device of a user gets a declarative message, and reports', async () => {
    const devices = [await site.subscribe('42', service), await site.subscribe('42', service)];
    const content = {
      title: 'Order shipped',
      body: 'It arrives on "Friday" ✓',
      data: { order: 7 },
    };
    const links = { url: '/orders/7', icon: 'https://shop.example.org/i.png' };
    const terms = { ttl: 600, urgency: 'high', topic: 'order-7' };
    const id = await site.notify(
      { users: ['42', 'nobody', '42'] },
      { ...content, ...links, ...terms },
    );
    expect(await site.done(id)).toMatchObject({ counts: countsOf({ sent: 2 }), noSubscription: 1 });

    const pushes = devices.flatMap((device) => service.takenFor(device));
    expect(pushes).toMatchObject([{ urgency: 'high' }, { topic: pushes[0].topic }]);
    expect(pushes[0].topic).not.toContain('order');
    expect(pushes[0].ttl).toBeGreaterThan(500);
    expect(pushes[0].json).toEqual({
      web_push: 8030,
      mutable: true,
      notification: {
        ...content,
        navigate: 'https://shop.example.org/orders/7',
        icon: links.icon,
        tag: 'order-7',
        mutable: true,
        data: { order: 7, belfry: { report: expect.stringContaining(nodes[0].origin) } },
      },
    });

    await site.report(pushes[0], 'delivered', { node: nodes.at(-1) });
    expect((await site.read(id)).counts).toEqual(countsOf({ sent: 1, delivered: 1 }));
    for (const event of ['opened', 'delivered']) await site.report(pushes[1], event);
    expect((await site.read(id)).counts).toEqual(countsOf({ delivered: 1, opened: 1 }));
    expect(await site.deliveries(id, { state: 'opened' })).toEqual([
      {
        user: '42',
        subscription: devices[1].id,
        state: 'opened',
        reason: null,
        at: expect.any(String),
      },
    ]);
    expect(service.violations).toEqual([]);
  });

  test.concurrent('a report URL that is altered finds no delivery', async () => {
    const device = await site.subscribe('forger', service);
    const id = (await site.done(await site.notify('forger'))).id;
    const token = Buffer.from(Site.reportPathOf(service.takenFor(device)[0]).slice(9), 'base64url');
    const altered = [0, 19, 35].map((place) =>
      token.map((byte, at) => byte ^ Number(at === place)),
    );
    for (const text of [...altered.map((one) => one.toString('base64url')), 'x']) {
      await site.ask(404, 'POST', `/reports/${text}`, { event: 'opened' }, { key: null });
    }
    expect((await site.read(id)).counts).toEqual(countsOf({ sent: 1 }));
  });

  test.concurrent('a report that overtakes the answer is not undone by it', async () => {
    const [app, slow] = await own();
    await app.subscribe('1', slow);
    slow.hang({ take: true });
    const id = await app.notify('1');
    await app.report(await until(() => slow.taken[0]), 'delivered');
    slow.release();
    await app.done(await app.notify('1'));
    expect((await app.read(id)).counts).toEqual(countsOf({ delivered: 1 }));
  });

  test.concurrent('text is the body, and a payload goes as it is', async () => {
    const device = await site.subscribe('me/you', service);
    const path = userPath('me/you', '/notifications');
    const title = Buffer.from('Zoë ✓').toString('latin1');
    const form = { 'content-type': 'application/x-www-form-urlencoded' };
    for (const [body, headers] of [
      ['{"Backup": "done"}\n', form],
      ['Disk full', { title }],
      [{ payload: 'just <this>' }, {}],
    ]) {
      await site.done((await site.ask(202, 'POST', path, body, { headers })).id);
    }
    const [plain, titled, verbatim] = service.takenFor(device);
    const byDefault = { title: 'shop', navigate: 'https://shop.example.org/' };
    expect(plain.json.notification).toMatchObject({ body: '{"Backup": "done"}', ...byDefault });
    expect(titled.json.notification).toMatchObject({ title: 'Zoë ✓', body: 'Disk full' });
    expect(verbatim.text).toBe('just <this>');
  });

  test.concurrent('a tag and all reach each of their subscriptions once', async () => {
    const [app, at] = await own();
    const users = Array.from({ length: 1_100 }, (_, index) => `user ${index}`);
    await inParallel(users.length, 16, (index) => app.subscribe(users[index], at));
    for (const user of [...users.slice(0, 3), 'only a tag']) {
      await app.ask(204, 'PUT', userPath(user, '/tags'), { tags: ['few', 'other'] });
    }
    const reached = async (to) => {
      at.reset();
      const { id, counts, noSubscription } = await app.done(await app.notify(to));
      const listed = await app.deliveries(id, { limit: '400' });
      const endpoints = new Set(at.taken.map(({ endpoint }) => endpoint));
      expect(at.violations).toEqual([]);
      const sizes = [at.taken.length, endpoints.size, new Set(listed.map(({ user }) => user)).size];
      return { sizes: new Set([counts.sent, listed.length, ...sizes]), noSubscription };
    };
    expect(await reached({ tag: 'few' })).toEqual({ sizes: new Set([3]), noSubscription: 1 });
    expect(await reached({ tag: 'none' })).toEqual({ sizes: new Set([0]), noSubscription: 0 });
    expect(await reached({ all: true })).toEqual({ sizes: new Set([1_100]), noSubscription: 1 });
    const named = { users: [...users.slice(0, 999), 'stranger'] };
    expect(await reached(named)).toEqual({ sizes: new Set([999]), noSubscription: 1 });
  });

  test.concurrent(
    'a notification for one user overtakes an announcement, which can be cancelled',
    async () => {
      const [app, at] = await own();
      await inParallel(300, 16, (index) => app.subscribe(`user ${index}`, at));
      await app.subscribe('zed', at);
      at.hang({ take: true });
      const announcement = await app.notify({ all: true });
      await until(() => at.held >= 16 * nodes.length, 'every node to be full');
      const single = await app.notify('zed', { body: 'For you' });
      await until(() => at.taken.some(({ json }) => json.notification.body === 'For you'));
      const left = 16 * nodes.length;
      expect(at.taken).toHaveLength(left + 1);

      await app.ask(204, 'DELETE', `/notifications/${announcement}`);
      at.release();
      await app.counted(single, { sent: 1 });
      const ended = await app.counted(announcement, { sent: left, cancelled: 301 - left });
      expect([ended.state, at.taken.length]).toEqual(['cancelled', left + 1]);
    },
  );

  test.concurrent("one user's silent or throttled devices hold up no other user", async () => {
    const [app, at] = await own();
    await app.subscribe('other', at);
    const throttling = { headers: { 'retry-after': '3600' } };
    for (const to of await inParallel(50, 8, () => app.subscribe('throttled', at))) {
      at.answer('QuotaExceeded', { to, ...throttling });
    }
    await app.notify('throttled');
    await until(() => at.answered.length === 50, 'each to be throttled');

    at.hang({ to: await app.subscribe('silent', at) });
    const ids = await inParallel(150, 8, () => app.notify('silent'));
    await app.counted(await app.notify('other'), { sent: 1 });
    expect(at.held).toBeLessThan(150);
    at.release();
    await inParallel(150, 4, (index) => app.counted(ids[index], { sent: 1 }));
  });

  test.concurrent('a scheduled one waits, and takes its audience when its time comes', async () => {
    const [app, at] = await own();
    const [id, never] = [
      await app.notify('late', { sendAt: inMs(3_600_000), ttl: 60 }),
      await app.notify('late', { sendAt: inMs(3_600_000) }),
    ];
    await app.subscribe('late', at);
    expect(await app.read(id)).toMatchObject({ state: 'scheduled', counts: countsOf({}) });
    expect(await app.all('/users/late/notifications')).toMatchObject([{ id: never }, { id }]);
    await app.ask(204, 'DELETE', `/notifications/${never}`);
    expect(await app.read(never)).toMatchObject({ state: 'cancelled', counts: countsOf({}) });

    const sendAt = inMs(1_500);
    const soon = await app.done(await app.notify('late', { sendAt }));
    expect(soon).toMatchObject({ sendAt, counts: countsOf({ sent: 1 }) });
    expect(Date.parse((await app.deliveries(soon.id))[0].at)).toBeGreaterThan(Date.parse(sendAt));
    await app.counted(await app.notify('late', { sendAt: '2001-02-03 04:05:06z' }), { sent: 1 });
    expect(at.taken).toHaveLength(2);
  });

  test.concurrent(
    'what a service does not take in time expires, with its last answer',
    async () => {
      const [app, at] = await own();
      await app.subscribe('1', at);
      at.answer('Unavailable', { headers: { 'retry-after': '600' } });
      for (const ttl of [2, 0]) {
        const { id, counts } = await app.done(await app.notify('1', { ttl }));
        expect(counts).toEqual(countsOf({ expired: 1 }));
        expect((await app.deliveries(id))[0].reason).toBe('status 503: service unavailable');
      }
      expect(at.requests).toBe(2);
    },
  );

  test.concurrent(
    'a topic replaces what waits, and never overtakes what is on its way',
    async () => {
      const [app, at] = await own();
      await app.subscribe('1', at);
      const send = (body, topic = 'score') => app.notify('1', { body, topic });
      at.answer('Unavailable', { times: 1, headers: { 'retry-after': '600' } });
      const waiting = await send('0:0');
      await answered(app, waiting);
      at.hang({ times: 1 });
      const onItsWay = await send('1:0');
      await until(() => at.held === 1);
      const [behind, newest] = [await send('2:0'), await send('3:0')];
      await app.done(await send('Rain', 'weather'));
      at.release();

      await Promise.all([waiting, behind].map((id) => app.counted(id, { replaced: 1 })));
      await Promise.all([onItsWay, newest].map((id) => app.counted(id, { sent: 1 })));
      expect(at.taken.map(({ json }) => json.notification.body)).toEqual(['Rain', '1:0', '3:0']);
    },
  );

  test.concurrent('a repeated Idempotency-Key gives the first id, also in a race', async () => {
    const device = await site.subscribe('once', service);
    const headers = { 'idempotency-key': 'order 7' };
    const ids = await inParallel(12, 12, (index) => {
      const content = index % 2 ? { title: 'a', body: 'b' } : { body: 'b', title: 'a' };
      return site.notify('once', content, { headers, node: nodes[index % nodes.length] });
    });
    await site.done(ids[0]);
    expect([new Set(ids).size, service.takenFor(device).length]).toEqual([1, 1]);

    const other = { to: { users: ['once'] }, body: 'c' };
    const conflict = await site.ask(409, 'POST', '/notifications', other, { headers });
    expect(conflict).toMatchObject({ code: 'idempotency_conflict', field: 'Idempotency-Key' });
    const [app] = await own();
    expect(await app.notify('once', {}, { headers })).not.toBe(ids[0]);
  });

  test.concurrent("a user's history is newest first, and closed to other apps", async () => {
    const [app, at] = await own();
    const [device] = [await app.subscribe('a', at), await app.subscribe('b', at)];
    const ids = [];
    for (const to of ['a', { all: true }, 'b', 'a'])
      ids.push((await app.done(await app.notify(to))).id);
    const deliveries = [{ user: 'a', subscription: device.id, state: 'sent' }];
    expect(await app.all('/users/a/notifications', { limit: '2' })).toMatchObject(
      [ids[3], ids[1], ids[0]].map((id) => ({ id, state: 'done', deliveries })),
    );
    expect(await site.all('/users/a/notifications')).toEqual([]);
    await site.ask(404, 'GET', `/notifications/${ids[0]}`);
    await site.ask(404, 'GET', `/notifications/${ids[0]}/deliveries`);
    await site.ask(404, 'DELETE', `/notifications/${ids[0]}`);
  });

  test.concurrent(
    'removing a subscription cancels what waits, and a user leaves nothing',
    async () => {
      const [app, at] = await own();
      const user = 'to be forgotten';
      const [first] = [await app.subscribe(user, at), await app.subscribe(user, at)];
      at.answer('Unavailable', { headers: { 'retry-after': '600' } });
      const id = await app.notify(user, { body: `Dear ${user}` });
      await app.notify(user, { body: `Dear ${user}`, sendAt: inMs(3_600_000) });
      await until(async () => (await app.deliveries(id)).every(({ reason }) => reason));
      await app.ask(204, 'DELETE', userPath(user, `/subscriptions/${first.id}`));
      expect((await app.read(id)).counts).toEqual(countsOf({ pending: 1, cancelled: 1 }));

      const mentions = async () => {
        const tables = await deployment.sql(
          "select tablename from pg_tables where tablename like 'notify%'",
        );
        const all = tables.map(({ tablename }) => `select t::text from belfry.${tablename} t`);
        return deployment.sql(`select * from (${all.join(' union all ')}) r where t ~ $1`, [user]);
      };
      expect(await mentions()).not.toEqual([]);
      await app.ask(204, 'DELETE', userPath(user));
      expect(await mentions()).toEqual([]);
      expect(await app.read(id)).toMatchObject({ state: 'done', counts: countsOf({}) });
    },
  );

  test.concurrent('history ends after its days, and its key is free again', async () => {
    const [app, at] = await own();
    await app.subscribe('1', at);
    const headers = { 'idempotency-key': 'old' };
    const [old, young] = [await app.notify('1', {}, { headers }), await app.notify('1')];
    const age = `update belfry.notify_notifications set closed_at = now() - $2::interval
      where id = $1 and closed_at is not null and content is null returning id`;
    await until(async () => (await deployment.sql(age, [young, '29 days'])).length > 0);
    await until(async () => (await deployment.sql(age, [old, '31 days'])).length > 0);
    await until(async () => (await app.call('GET', `/notifications/${old}`)).status === 404);
    expect(await app.all('/users/1/notifications')).toMatchObject([{ id: young }]);
    expect(await app.notify('1', {}, { headers })).not.toBe(old);
  });

  test('metrics count it all, and they and the log hold nothing of users', async () => {
    await until(
      async () => (await metricOf(nodes[0], 'belfry_notify_deliveries{state="opened"}')) === 1,
    );
    expect(await metricOf(nodes[0], 'belfry_notify_notifications_total')).toBeGreaterThan(20);
    const metrics = await (await fetch(`${nodes[0].admin}/metrics`)).text();
    for (const text of [metrics, ...nodes.map(({ log }) => log)]) {
      expect(text).not.toMatch(/Order shipped|forgotten|fcm\/send|order-7/);
    }
  });
});
