import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { admin, adminJson } from '../support/belfry/admin.ts';
import { belfry } from '../support/belfry/command.ts';
import { call } from '../support/belfry/control.ts';
import { deploy, topologies } from '../support/belfry/deployment.ts';
import { eventMonitor, stored } from '../support/clients/monitors.ts';
import { redisCommand } from '../support/servers/redis-command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { storedRows } from '../support/database/stored-rows.ts';
import { inParallel, until } from '../support/wait.ts';
import { Client, empty, gauges, linking } from './storage-parties.ts';
import { twoIngresses, withReceipt } from './storage-parties.ts';

const proxy = '127.0.0.9';

describe.each(topologies)('%s', (topology) => {
  let deployment;
  const clientAt = (address, forwardedFor) => new Client(deployment, address, forwardedFor);
  beforeAll(async () => {
    const settings = { maxStored: 1_000, subscribeRate: 2, trustedProxy: proxy };
    deployment = await deploy(topology, settings, twoIngresses);
  });
  afterAll(() => deployment?.stop());
  beforeEach(() => empty(deployment));

  test('top and the metrics show who holds and sends the most, and how full each thing is', async () => {
    const [hoarder, busy] = [clientAt('127.0.0.2'), clientAt(proxy, '2001:db8::7')];
    const { push } = await hoarder.subscribe();
    await hoarder.burst(push, 30, 'body', withReceipt);
    await busy.burst(push, 50, '', { ttl: '0' });
    await busy.burst(`${push}x`, 3);
    await busy.send(push);

    const { holders, senders, resources, warnings } = await adminJson(
      deployment.connection[0],
      'top',
    );
    const holds = { messages: 30, receiptsOwed: 30, receiptSubscriptions: 30, subscriptions: 1 };
    await clientAt('127.0.0.6').greet();
    expect((await adminJson(deployment.connection[0], 'top')).holders).toContainEqual(
      expect.objectContaining({ address: '127.0.0.6', connections: 1 }),
    );
    expect(holders.slice(0, 2)).toMatchObject([
      { id: expect.stringMatching(/^[\da-f]{12}$/), address: '127.0.0.2', holds },
      { address: '2001:db8::', holds: { messages: 1, subscriptions: 0 } },
    ]);
    expect(senders).toMatchObject([
      { id: holders[1].id, sent: 51, refused: 3 },
      { id: holders[0].id, sent: 30, refused: 0 },
    ]);
    expect(resources[0]).toEqual({ name: 'messages', used: 31, limit: 1_000, reserve: 100 });
    expect(resources.at(-1).limit + resources.at(-1).reserve).toBe(2 ** 30);
    expect(warnings).toEqual([]);
    const { stdout } = await admin(deployment.connection[0], 'top');
    expect(stdout).toMatch(/^messages +31 +1000 +100 +3%$/m);
    expect(stdout).toMatch(
      new RegExp(`^${holders[0].id} +127.0.0.2 +30 +[\\d.]+ KiB +0 +30 `, 'm'),
    );

    const by = (figure) => Object.fromEntries(resources.map((one) => [one.name, one[figure]]));
    const [node] = deployment.receipt;
    await until(async () => (await gauges(node, 'used')).messages === 31);
    expect(await gauges(node, 'used')).toMatchObject(by('used'));
    expect(await gauges(node, 'limit')).toMatchObject({ ...by('limit'), connections: 50_000 });
  });

  test('top also names an address that only says hello and leaves', async () => {
    const stranger = clientAt('127.0.0.8');
    await until(async () => {
      await (await stranger.greet()).close();
      const { senders } = await call(deployment.ingress[0], 'Top');
      return senders.some(({ address, wasted }) => address === '127.0.0.8' && wasted > 0);
    });
    expect((await call(deployment.ingress[0], 'Top')).warnings).toEqual([]);
  });

  test('purge removes what one holder holds, and the 410s that are due can be read', async () => {
    const [abuser, honest] = [clientAt('127.0.0.4'), clientAt('127.0.0.5')];
    const [theirs, own] = [await abuser.subscribe(), await honest.subscribe()];
    const sharing = await honest.subscribe({ set: (await abuser.subscribe()).set });
    const toAbuser = await honest.send(theirs.push, 'lost', withReceipt);
    await honest.send(own.push, 'kept');
    const fromAbuser = await abuser.send(own.push, 'spam', withReceipt);
    const old = await abuser.send(own.push, 'read', linking(fromAbuser.receipts));
    await honest.acknowledge(old.location);
    const idle = await abuser.send(own.push, '', { ...withReceipt, ttl: '0' });
    await abuser.burst(own.push, 40);
    const monitors = await Promise.all(
      [theirs.url, idle.receipts, toAbuser.receipts].map((url) => eventMonitor(honest, url)),
    );

    expect(await adminJson(deployment.connection[0], 'purge', abuser.address)).toMatchObject({
      removed: { messages: 42, subscriptions: 2, sets: 1, receipts: 1, receiptSubscriptions: 1 },
      receiptsWritten: 2,
      left: { messages: 0, subscriptions: 0, sets: 0, receipts: 1, receiptSubscriptions: 1 },
    });
    for (const monitor of monitors.slice(0, 2)) expect((await monitor.ended()).status).toBe(404);
    expect(await monitors[2].received(1)).toMatchObject([{ id: toAbuser.id, status: 410 }]);
    expect((await stored(honest, own.url)).texts).toEqual(['kept']);
    expect((await honest.send(theirs.push)).status).toBe(404);
    expect((await honest.send(sharing.push)).status).toBe(201);
    const owed = await stored(abuser, fromAbuser.receipts, {}, eventMonitor);
    expect(owed.items).toMatchObject([{ id: fromAbuser.id, status: 410 }]);

    const { holders } = await adminJson(deployment.connection[0], 'top');
    const { id } = holders.find(({ address }) => address === abuser.address);
    expect((await admin(deployment.connection[0], 'purge', id)).stdout).toBe(
      `Removed from ${id}: 1 receipts, 1 receipt subscriptions.\n`,
    );
    const tally = () =>
      deployment.sql('select from belfry.tallies where holder = $1', [parseInt(id, 16)]);
    await until(async () => (await tally()).length === 0, 'the tally to go');
  });

  test('purge goes on, step by step, through more than one statement may remove', async () => {
    const client = clientAt('127.0.0.6');
    await client.send((await client.subscribe()).push);
    await deployment.sql(`
      insert into belfry.messages (subscription_id, seq, secret, accepted_at, urgency, headers, body, holder)
      select subscription_id, n, secret, accepted_at, urgency, headers, body, holder
      from belfry.messages, generate_series(2, 30000) n`);
    expect(await adminJson(deployment.connection[0], 'purge', client.address)).toMatchObject({
      removed: { messages: 30_000, subscriptions: 1, sets: 1 },
      left: { bytes: 0 },
    });
  });

  test('purge takes an IPv6 prefix, and refuses what names no holder', async () => {
    await clientAt(proxy, '2001:db8:1::5').subscribe();
    const { removed } = await adminJson(deployment.connection[0], 'purge', '2001:db8:1::/64');
    expect(removed).toMatchObject({ subscriptions: 1, sets: 1 });
    expect(await admin(deployment.connection[0], 'purge', '127.0.0.0/8')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('neither an id'),
    });
    expect((await admin(deployment.connection[0], 'purge', '0'.repeat(12))).code).toBe(1);
  });

  test('no address is stored or logged, and an export has no trace of one', async () => {
    const client = clientAt('127.0.0.77');
    const [{ push }] = await inParallel(10, 1, () => client.subscribe());
    await client.send(push, '', withReceipt);
    const [{ holder, secret }] = await deployment.sql(
      'select holder, secret from (select holder from belfry.messages) m, belfry.holder_key',
    );
    const places = [...(await storedRows(deployment)), ...deployment.nodes.map(({ log }) => log)];
    if (deployment.redis) {
      const id = Number(holder).toString(16).padStart(12, '0');
      await until(async () => {
        const keys = await redisCommand(deployment.redis, 'keys', '*');
        return keys.includes(`belfry:rate:subscribe:${id}`) && places.push(keys);
      });
    }
    expect(places.join()).not.toContain(client.address);

    const file = join(scratchFolder(), 'backup');
    await belfry(['export', file, '--database-url', deployment.databaseUrl]);
    const exported = String(gunzipSync(readFileSync(file)));
    expect(exported).toContain('"table":"messages"');
    expect(exported).not.toMatch(new RegExp(`${holder}|${secret}|holder|tall(y|ies)`));
  });
});
