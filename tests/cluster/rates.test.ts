import { randomUUID } from 'node:crypto';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { at, Http } from '../support/clients/http.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { redisCommand } from '../support/servers/redis-command.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
let a, b, brisk;

beforeAll(async () => {
  // Bursts of 2 for a subscription, 10 for a set and 1 for an address.
  const slow = { pushRate: 0.2, subscribeRate: 0.01 };
  [a, b, brisk] = await cluster.addAll(slow, slow, { subscribeRate: 10 });
});

const from = (last) => ({ localAddress: `127.0.0.${last}`, family: 4 });

/** Asks with an unknown receipt subscription: a request that passes the limit but uses none of it. */
function untilLimited(node, push) {
  const link = `</receipt-subscription/${'A'.repeat(32)}>; rel="urn:ietf:params:push:receipt"`;
  return until(async () => {
    const response = await http.send(at(node, push), '', { link });
    return response.json.code !== 'receipt_subscription_invalid' && response;
  }, 'the limit to be reached');
}

/** Waits until Redis knows of requests that will take this long to leak away. */
function untilOwed(limit, seconds) {
  return until(async () => {
    const key = await redisCommand(cluster.redis, 'keys', `belfry:rate:${limit}:*`);
    return (await redisCommand(cluster.redis, 'ttl', key)) > seconds;
  }, `a debt of ${seconds} s in Redis`);
}

// In each of these, the node that refuses has seen too few requests to do so by itself.
describe('across nodes', () => {
  test('a subscription has one limit', async () => {
    const [{ push }, another] = await inParallel(2, 1, () => http.subscribe({ node: brisk }));
    for (const node of [a, a]) expect((await http.send(at(node, push))).status).toBe(201);
    await untilOwed('subscription', 5);
    expect((await http.send(at(b, push))).status).toBe(201);
    expectPassing(await untilLimited(b, push), 429, 'rate_limited', /subscription/);
    expect((await http.send(at(b, another.push))).status).toBe(201);
  });

  test('a set has one limit, which the first message to each member counts against', async () => {
    const { set, push } = await http.subscribe({ node: brisk });
    await redisCommand(cluster.redis, 'flushall');
    await inParallel(60, 10, async () => {
      const member = await http.subscribe({ node: brisk, set });
      expect((await http.send(at(a, member.push))).status).toBe(201);
    });
    // They leak away at one a second, so this is more than the burst of 10.
    await untilOwed('set', 30);
    expect((await http.send(at(b, push))).status).toBe(201);
    expectPassing(await untilLimited(b, push), 429, 'rate_limited', /device/);
  });

  test('a client address has one limit', async () => {
    const subscribe = (node, last) => http.h1('POST', `${node.origin}/subscribe`, from(last));
    for (const node of [a, b]) expect((await subscribe(node, 2)).status).toBe(201);
    // A request takes 100 seconds to leak away, so a longer wait is for both.
    const refusal = await until(async () => {
      const both = [await subscribe(a, 2), await subscribe(b, 2)];
      return both.find(({ headers }) => headers['retry-after'] > 100);
    }, 'a wait for both requests');
    expectPassing(refusal, 429, 'rate_limited', /address/);
    expect((await subscribe(a, 3)).status).toBe(201);
  });
});

test('a burst of registers beyond the limit is paced, and all are answered in order', async () => {
  const socket = await Socket.greet(cluster, {}, { node: brisk, ...from(4) });
  const channels = Array.from({ length: 115 }, () => randomUUID());
  const began = performance.now();
  for (const channelID of channels) socket.send({ messageType: 'register', channelID });
  for (const channelID of channels) {
    expect(await socket.answer()).toMatchObject({ channelID, status: 200 });
  }
  // 15 beyond the burst, at 10 a second. A slow machine can only take longer.
  expect(performance.now() - began).toBeGreaterThan(1_400);
});

test.each([
  ['/', 429, 5],
  ['/simplepush', 500, 6],
])(
  'a register on %s that would wait long gets %d, and the socket stays',
  async (path, status, last) => {
    expect((await http.h1('POST', `${a.origin}/subscribe`, from(last))).status).toBe(201);
    const socket = await Socket.greet(cluster, {}, { node: a, path, ...from(last) });
    expect(await socket.register()).toMatchObject({ status, error: 'rate_limited' });
    expect(await socket.ask('{}')).toEqual({});
  },
);
