import { caughtUp, metricOf, reported } from '../support/belfry/health.ts';
import { at, Http } from '../support/clients/http.ts';
import { startRuledNats } from '../support/servers/nats-cluster.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { loggingStatements, transactionsOf } from '../support/database/transactions.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const services = ['ingress', 'connection', 'receipt', 'gateway'];
const gatewayToken = 'a-token-that-is-long-enough';
let nats, pair;

const addNodes = (count) =>
  Promise.all(
    Array.from({ length: count }, () => cluster.add({ natsUrl: nats.url, gatewayToken }, services)),
  );

beforeAll(async () => {
  await cluster.postgres.stop();
  cluster.postgres.configure(...loggingStatements);
  [nats] = await Promise.all([startRuledNats(), cluster.postgres.start()]);
  pair = await addNodes(2);
});

/** Rounds of repair are the clock here, so that nothing depends on the machine's speed. */
async function roundsPass(count) {
  const rounds = () =>
    transactionsOf(cluster.postgres).filter(({ text }) => text.includes('round = round + 1'));
  const before = rounds().length;
  await until(() => rounds().length >= before + count, `${count} rounds of repair`);
}

/** What idle nodes ask of PostgreSQL, and hear from NATS, in five rounds. */
async function idleLoadOf(nodes) {
  await caughtUp(nodes);
  await roundsPass(2);
  const [{ length }, before] = [transactionsOf(cluster.postgres), await nats.ask('varz')];
  await roundsPass(5);
  const all = transactionsOf(cluster.postgres).slice(length);
  const checks = all.filter(({ isHealthCheck }) => isHealthCheck).length;
  const heard = (await nats.ask('varz')).out_msgs - before.out_msgs;
  return { checks, others: all.length - checks, heardByEach: heard / nodes.length };
}

test('four times the nodes bring more health checks, and no other load', async () => {
  const few = await idleLoadOf(pair);
  const more = await addNodes(6);
  const many = await idleLoadOf([...pair, ...more]);
  await Promise.all(more.map((node) => node.stop()));
  expect(many.checks).toBeGreaterThan(2 * few.checks);
  expect(many.others).toBeLessThanOrEqual(1.5 * few.others);
  expect(many.heardByEach).toBeLessThanOrEqual(1.25 * few.heardByEach);
});

/** Checks that a message is counted in the census of each node, and then expires. */
async function expectChoresFor(nodes) {
  const { push } = await http.subscribe({ node: nodes[0] });
  const backlogIs = (count) =>
    Promise.all(
      nodes.map((node) =>
        until(async () => (await metricOf(node, 'belfry_backlog_messages')) === count),
      ),
    );
  expect((await http.send(at(nodes[0], push), '', { ttl: '600' })).status).toBe(201);
  await backlogIs(1);
  await cluster.sql('update belfry.messages set expires_at = now()');
  await backlogIs(0);
}

test('every node knows the census that one of them takes', () => expectChoresFor(pair));

// Each in turn, since either may be the one that runs a chore.
test.each([0, 1])('chores go on while node %i is frozen', async (n) => {
  pair[n].child.signal('SIGSTOP');
  try {
    await Promise.all([expectChoresFor([pair[1 - n]]), roundsPass(2)]);
  } finally {
    pair[n].child.signal('SIGCONT');
  }
  await expectChoresFor(pair);
});

test('and without NATS and Redis', async () => {
  await Promise.all([nats.kill(), cluster.redis.kill()]);
  await reported(pair, 'nats', 0);
  await expectChoresFor(pair);
  await Promise.all([nats.start(), cluster.redis.start()]);
  await reported(pair, 'nats', 1);
  await caughtUp(pair);
});
