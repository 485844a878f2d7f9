import { deploy, topologies } from '../support/belfry/deployment.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { at } from '../support/clients/http.ts';
import { eventMonitor, stored } from '../support/clients/monitors.ts';
import { putVersion } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';
import { Client, empty, gauges, linking, twoIngresses } from './storage-parties.ts';
import { unpaced, withReceipt } from './storage-parties.ts';

const proxy = '127.0.0.9';
const limits = { maxStored: 200, maxReceiptSubscriptions: 20, maxStoredBytes: '500kB' };

describe.each(topologies)('%s', (topology) => {
  let deployment, heavy, light;
  beforeAll(async () => {
    const settings = { ...limits, ...unpaced, trustedProxy: proxy };
    deployment = await deploy(topology, settings, twoIngresses);
    [heavy, light] = ['127.0.0.2', '127.0.0.3'].map((one) => new Client(deployment, one));
  });
  afterAll(() => deployment?.stop());
  beforeEach(() => empty(deployment));

  /** Each further node may let in a few before it learns that the limit is reached. */
  function expectFilled(taken, limit) {
    expect(taken.length).toBeGreaterThanOrEqual(limit);
    expect(taken.length).toBeLessThanOrEqual(limit + 4 * (deployment.ingress.length - 1));
  }

  /** Does all that an honest client does, and leaves nothing behind. */
  async function expectServed(client) {
    const { url, push } = await client.subscribe();
    const sent = await client.send(at(deployment.ingress.at(-1), push), 'hello', withReceipt);
    expect(sent.status).toBe(202);
    expect((await stored(client, url)).texts).toEqual(['hello']);
    expect((await client.acknowledge(sent.location)).status).toBe(204);
    expect((await stored(client, sent.receipts)).items).toMatchObject([{ status: 204 }]);
    expect((await client.h2('DELETE', sent.receipts)).status).toBe(204);
    expect((await client.h2('DELETE', url)).status).toBe(204);
  }

  test('messages: one address gets the limit, others the reserve, and nothing is dropped', async () => {
    const { url, push } = await heavy.subscribe();
    const { taken, refused } = await heavy.burst(push, 400);
    expectFilled(taken, 200);
    for (const refusal of refused) expectPassing(refusal, 503, 'storage_full', /messages/);

    await expectServed(light);
    expect((await light.burst(push, 4)).refused).toEqual([]);
    const refusal = await until(async () => {
      const answer = await heavy.send(push);
      return answer.status !== 503 && answer;
    });
    expectPassing(refusal, 429, 'storage_share_used', /messages/);
    expect((await heavy.send(push, '', { ttl: '0' })).status).toBe(201);
    expect((await heavy.trySubscribing()).status).toBe(201);
    expect((await stored(heavy, url)).items).toHaveLength(taken.length + 4);

    await inParallel(20, 20, (n) => heavy.acknowledge(taken[n].location));
    await until(async () => (await heavy.send(push)).status === 201, 'room again');
  });

  test('of several addresses, the one that holds the most is refused first', async () => {
    const { push } = await light.subscribe();
    expect((await heavy.burst(push, 150)).refused).toEqual([]);
    expect((await light.burst(push, 50)).refused).toEqual([]);
    // A node that has not seen the limit reached takes a few more.
    for (const node of deployment.ingress) {
      await until(async () => (await gauges(node, 'used')).messages === 200);
    }
    expectPassing(await heavy.send(push), 429, 'storage_share_used');
    expect((await light.send(push)).status).toBe(201);

    const { taken, refused } = await light.burst(push, 50);
    expect(taken.length).toBeLessThan(12);
    expectPassing(refused[0], 429, 'storage_share_used');
    await expectServed(new Client(deployment, '127.0.0.4'));
  });

  test('under pressure, messages that are acknowledged at once are never refused', async () => {
    await heavy.burst((await heavy.subscribe()).push, 220);
    const { push } = await light.subscribe();
    const statuses = await inParallel(120, 2, async () => {
      const { status, location } = await light.send(push);
      if (location) await light.acknowledge(location);
      return status;
    });
    expect(new Set(statuses)).toEqual(new Set([201]));
  });

  test('receipts count from when they are asked for, and hold up only pushes that ask', async () => {
    const { push } = await heavy.subscribe();
    const first = await heavy.send(push, '', withReceipt);
    const headers = linking(first.receipts);
    const unread = [first, ...(await heavy.burst(push, 149, '', headers)).taken];
    await inParallel(150, 50, (n) => heavy.acknowledge(unread[n].location));
    const { taken, refused } = await heavy.burst(push, 150, '', headers);
    expectFilled(taken, 50);
    expectPassing(refused[0], 503, 'storage_full', /receipts/);

    await inParallel(taken.length, 50, (n) => heavy.acknowledge(taken[n].location));
    expect((await heavy.send(push)).status).toBe(201);
    await expectServed(light);
  });

  test('receipt subscriptions have a share too, also with a TTL of 0', async () => {
    const { push } = await heavy.subscribe();
    const { taken, refused } = await heavy.burst(push, 60, '', { ...withReceipt, ttl: '0' });
    expectFilled(taken, 20);
    expectPassing(refused[0], 429, 'receipt_subscriptions_full');
    expect((await heavy.send(push, '', linking(taken[0].receipts))).status).toBe(202);
    await expectServed(light);
  });

  test('bytes: large messages stop at nine tenths, and others get the rest', async () => {
    const { push } = await heavy.subscribe();
    const body = Buffer.alloc(4_096);
    const { taken, refused } = await heavy.burst(push, 150, body);
    // Each takes about 5.4 kB.
    expectFilled(taken, 83);
    expectPassing(refused[0], 503, 'storage_full', /bytes/);
    await expectServed(light);

    const crowd = Array.from({ length: 20 }, (_, n) => new Client(deployment, `127.0.1.${n + 1}`));
    await inParallel(20, 1, (n) => crowd[n].burst(push, 2, body));
    const [{ messages }] = await deployment.sql(
      'select count(*)::int as messages from belfry.messages',
    );
    expect(messages).toBeGreaterThan(taken.length);
    const used = await until(async () => {
      const now = await gauges(deployment.ingress[0], 'used');
      return now.messages === messages && now;
    });
    expect(used.bytes).toBeLessThanOrEqual(500_000);
  });

  test('subscriptions fill the bytes too, and a refused register costs nothing else', async () => {
    const sockets = [await heavy.greet(), await heavy.greet({}, '/simplepush')];
    const channels = await Promise.all(sockets.map((socket) => socket.register()));
    await heavy.burst((await heavy.subscribe()).push, 75, Buffer.alloc(4_096));
    const answers = await inParallel(120, 20, () => heavy.trySubscribing());
    expect(answers[0].status).toBe(201);
    expectPassing(answers.at(-1), 503, 'storage_full', /bytes/);
    const made = await light.subscribe();
    expect((await light.send(made.push, Buffer.alloc(600))).status).toBe(201);

    const [webPush, simplePush] = sockets;
    expect(await webPush.register()).toMatchObject({ status: 503, error: 'storage_full' });
    expect(await simplePush.register()).toMatchObject({ status: 500, error: 'storage_full' });
    for (const [n, socket] of sockets.entries()) {
      expect(await socket.register(channels[n].channelID)).toEqual(channels[n]);
    }
    expect((await light.send(channels[0].pushEndpoint, 'hi')).status).toBe(201);
    expect((await putVersion(light, channels[1].pushEndpoint, 1)).status).toBe(200);
    await Promise.all(sockets.map((socket) => socket.notified(1)));

    const sets = () => deployment.sql('select count(*) from belfry.sets');
    const before = await sets();
    expect((await heavy.greet({}, '/simplepush')).greeting.status).toBe(200);
    expect(await sets()).toEqual(before);
    expect((await (await light.greet()).register()).status).toBe(200);
    const again = await heavy.greet({ uaid: webPush.uaid });
    expect(again.uaid).toBe(webPush.uaid);
    expect((await again.unregister(channels[0].channelID)).status).toBe(200);
    await expectServed(light);
  });

  test('an IPv6 /64 behind a trusted proxy is one holder, and another /56 is not', async () => {
    const behind = (address) => new Client(deployment, proxy, address);
    const { push } = await light.subscribe();
    const bursts = await inParallel(3, 3, (n) => behind(`2001:db8:0:1::${n + 1}`).burst(push, 90));
    expectFilled(
      bursts.flatMap(({ taken }) => taken),
      200,
    );
    expectPassing(await behind('2001:db8:0:1:ffff::1').send(push), 503, 'storage_full');
    await expectServed(behind('2001:db8:0:100::1'));
  });

  test('behind a proxy that is not trusted, all are one and get the whole limit', async () => {
    const behind = (n) => new Client(deployment, heavy.address, `192.0.2.${n}`);
    const { push } = await light.subscribe();
    const bursts = await inParallel(3, 3, (n) => behind(n).burst(push, 90));
    expectFilled(
      bursts.flatMap(({ taken }) => taken),
      200,
    );
    expectPassing(await behind(9).send(push), 503, 'storage_full');
  });

  test('rows of the previous release count in the whole, and are still delivered', async () => {
    const { url, push } = await light.subscribe();
    await deployment.sql(`
      select count(*) from belfry.subscriptions, generate_series(1, 200) n, belfry.accept(
        array[id], array[gen_random_uuid()], array[600 + n]::bigint[], '{2}', '{null}', '{null}',
        '{null}', '{null}', '{null}', '{null}', '{"{}"}', '{old}', 1000
      )`);
    for (const node of deployment.ingress) {
      await until(async () => (await gauges(node, 'used')).messages === 200);
    }
    const { taken, refused } = await heavy.burst(push, 40);
    expect(taken.length).toBeLessThan(20);
    expectPassing(refused[0], 503, 'storage_full');
    await expectServed(light);
    const monitor = await eventMonitor(light, url);
    expect((await monitor.received(200 + taken.length))[0].text).toBe('old');
  });
});
