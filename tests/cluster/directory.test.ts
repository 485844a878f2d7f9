import { once } from 'node:events';
import { createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { ControlClient, ControlServer, Directory, Ownership } from '@belfry/cluster';
import { connectRedis } from '@belfry/cluster/redis';
import { silentLog } from '../support/database/postgres.ts';
import { freePort, onRelease } from '../support/scratch.ts';
import { startRedis } from '../support/servers/nats-and-redis.ts';
import { until } from '../support/wait.ts';

let redis;

beforeAll(async () => {
  redis = await connectRedis(await startRedis(), silentLog);
  onRelease(() => redis.disconnect());
});
beforeEach(() => redis.flushall());

test('a node that joins removes those whose lease has run out', async () => {
  await new Directory(redis, { name: 'alive', address: '127.0.0.1:1' }).renew();
  await redis.hset('belfry:nodes', 'crashed', '1 127.0.0.1:2');
  await new Directory(redis, { name: 'new', address: '127.0.0.1:3' }).renew();
  expect((await redis.hkeys('belfry:nodes')).sort()).toEqual(['alive', 'new']);
});

test('an eviction reaches a node whose control port failed the first try', async () => {
  const port = await freePort();
  const address = `127.0.0.1:${port}`;
  const older = new Directory(redis, { name: 'older', address });
  await older.renew();
  await older.claim('resource', 1);
  const broken = createServer((socket) => socket.destroy()).listen(port, '127.0.0.1');
  await once(broken, 'listening');

  const control = new ControlClient({ tls: false });
  const server = new ControlServer({});
  const newer = new Ownership(silentLog);
  onRelease(() => Promise.all([newer.leave(), server.close(), control.close()]));
  const directory = new Directory(redis, { name: 'newer', address: '127.0.0.1:1' });
  await newer.join({ directory, control });
  newer.claim({ resourceId: 'resource', claimedAt: 2 });
  await once(broken, 'connection');
  await once(broken.close(), 'close');

  let asked;
  server.serve({ Evict: (request) => ((asked = request), {}) });
  await server.listen(address);
  expect(await until(() => asked, 'an eviction')).toEqual({
    claims: [{ resourceId: 'resource', at: 2 }],
  });
});

test('a claim that has failed is made again, and the others are not', async () => {
  const ownership = new Ownership(silentLog);
  onRelease(() => ownership.leave());
  const directory = new Directory(redis, { name: 'node', address: '127.0.0.1:1' });
  await ownership.join({ directory });
  // Redis refuses to read a list as a claim.
  await redis.rpush('belfry:owner:refused', 'in the way');
  ownership.claim({ resourceId: 'refused', claimedAt: 1 });
  ownership.claim({ resourceId: 'taken', claimedAt: 1 });
  await until(() => redis.exists('belfry:owner:taken'), 'the second claim');

  await redis.del('belfry:owner:refused', 'belfry:owner:taken');
  await until(() => redis.exists('belfry:owner:refused'), 'the first claim');
  expect(await redis.exists('belfry:owner:taken')).toBe(0);
});

test('TLS to Redis names the host, for a proxy that routes by it', async () => {
  const port = await freePort();
  const names = [];
  const proxy = createTlsServer({
    SNICallback: (name, done) => (names.push(name), done(new Error('No route'))),
  });
  await once(proxy.listen(port, '127.0.0.1'), 'listening');
  onRelease(() => proxy.close());
  (await connectRedis({ url: `rediss://localhost:${port}` }, silentLog)).disconnect();
  expect(names).toEqual(['localhost']);
});
