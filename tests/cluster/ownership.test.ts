import { call, clientsOf } from '../support/belfry/control.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor, proveOpen, ways } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { redisCommand } from '../support/servers/redis-command.ts';
import { Relay } from '../support/servers/relay.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const replaced = { status: 409, json: { code: 'monitor_replaced' } };
let a, b, relay;

beforeAll(async () => {
  relay = await Relay.to(cluster.redis.port);
  [a, b] = await cluster.addAll({}, { redisUrl: `redis://127.0.0.1:${relay.port}` });
});

const redisIs = (up, ...nodes) =>
  Promise.all(
    nodes.map((node) => until(async () => (await node.readiness()).backEnds.redis === up)),
  );
const owners = () => redisCommand(cluster.redis, 'keys', 'belfry:owner:*');

afterEach(async () => {
  await redisIs(true, a, b);
  await until(async () => (await call(a, 'Status')).nodes.length === 2, 'both leases');
});

/** Opens an older monitor, runs `between`, and opens a newer one on the other node. */
async function contest(olderNode, newerNode, between = async () => {}) {
  const { url, push } = await http.subscribe({ node: a });
  const older = await eventMonitor(http, at(olderNode, url));
  await between();
  return { push, older, newer: await eventMonitor(http, at(newerNode, url)) };
}

async function expectNewerWins({ push, older, newer }) {
  expect(await older.ended()).toMatchObject(replaced);
  await proveOpen(http, newer, push);
  expect(newer.ending).toBeUndefined();
  newer.close();
  await until(async () => (await owners()) === '', 'the claim to be released');
}

describe.each(ways)('by %s', (_, open) => {
  test.each(['url', 'set'])(
    'a newer monitor of a %s ends the older on another node',
    async (of) => {
      const made = await http.subscribe({ node: a });
      const older = await proveOpen(http, await open(http, made[of]), made.push);
      const newer = await open(http, at(b, made[of]));
      await expectNewerWins({ push: made.push, older, newer });
      expect(await clientsOf(a)).toBe(0);
    },
  );

  test('a monitor with wait ends nothing, and is not ended', async () => {
    const { url, push } = await http.subscribe({ node: a });
    const older = await proveOpen(http, await open(http, url), push);
    const waiting = await proveOpen(
      http,
      await open(http, at(b, url), { prefer: 'wait=80' }),
      push,
    );
    await proveOpen(http, older, push);
    await expectNewerWins({ push, older, newer: await open(http, url) });
    await proveOpen(http, waiting, push);
    expect(waiting.ending).toBeUndefined();
    waiting.close();
  });
});

test('with Redis killed all goes on, a node starts without it, and claims are made good', async () => {
  const first = await contest(a, b, async () => {
    await cluster.redis.kill();
    await redisIs(false, a, b);
  });
  const late = await cluster.add();
  expect(await late.readiness()).toMatchObject({ status: 200, backEnds: { redis: false } });
  await expectDelivery(http, a, late);
  const older = await Socket.greet(cluster, {}, { node: late });
  const { pushEndpoint } = await older.register();
  const newer = await Socket.greet(cluster, { uaid: older.uaid }, { node: b });
  await http.send(pushEndpoint, 'to both');
  await Promise.all([older.notified(1), newer.notified(1)]);
  expect((await call(a, 'Status')).warnings).toEqual([expect.stringMatching(/^Redis cannot/)]);

  await cluster.redis.start();
  expect((await older.closed()).code).toBe(4409);
  expect(newer.closing).toBeUndefined();
  await newer.close();
  await expectNewerWins(first);
  await late.stop();
});

test('a claim that was wiped is made again', async () => {
  const wipe = async () => {
    await until(owners, 'a claim');
    await redisCommand(cluster.redis, 'flushall');
  };
  await expectNewerWins(await contest(b, a, wipe));
});

test('a claim that a failover lost is made again, though the lease survived', async () => {
  const failOver = async () => {
    await redisCommand(cluster.redis, 'del', await until(owners, 'a claim'));
    await redisCommand(cluster.redis, 'client', 'kill', 'type', 'normal');
    await redisIs(true, a, b);
  };
  await expectNewerWins(await contest(a, b, failOver));
});

test('nothing waits for a Redis that has gone silent', async () => {
  const contested = await contest(a, b, async () => relay.cut());
  await expectDelivery(http, a, b);
  expect(contested.older.ending).toBeUndefined();
  relay.heal();
  await expectNewerWins(contested);
});
