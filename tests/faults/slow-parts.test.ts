import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { linking, unpaced, withReceipt } from '../fairness/storage-parties.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { Child } from '../support/child.ts';
import { at, Http } from '../support/clients/http.ts';
import { pushMonitor } from '../support/clients/monitors.ts';
import { ReturningAgent } from '../support/clients/returning-agent.ts';
import { atDistance } from '../support/servers/distance.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const settings = { tls: 'off', ...unpaced, maxBacklog: 100_000 };
let node;
beforeAll(async () => (node = await cluster.add(settings)));

/** Lets a process run for a twentieth of the time. Returns the way to end that. */
function starve({ pid }) {
  const script = `trap 'kill -CONT $0; exit' TERM
    for _ in $(seq 900); do kill -STOP $0; read -t 0.095; kill -CONT $0; read -t 0.005; done`;
  const child = new Child('bash', ['-c', script, String(pid)]);
  return () => child.stop('SIGTERM');
}

test('the senders of a node that lags are slowed, and no others', async () => {
  const slow = await cluster.add({ ...settings, ingressUrl: node.origin }, ['connection']);
  const agents = await inParallel(50, 8, () => ReturningAgent.start(cluster, { node: slow }));
  const [nearby, away] = [
    await ReturningAgent.start(cluster, { node }),
    await http.subscribe({ node }),
  ];
  const feed = starve(slow.child);
  let [accepted, refusal] = [0, undefined];
  const flood = inParallel(100_000, 900, async (n) => {
    if (refusal) return;
    const answer = await http.send(agents[n % agents.length].push, `${n}`, { ttl: '600' });
    if (answer.status === 201) accepted++;
    else refusal = answer;
  });
  await Promise.race([flood, until(() => refusal, 'a refusal', 60_000)]);
  const others = await Promise.all([nearby, away].map(({ push }) => http.send(push)));
  await flood;
  await feed();

  expectPassing(refusal, 503, 'overloaded', /cannot keep up/);
  expect(others.map(({ status }) => status)).toEqual([201, 201]);
  const arrived = () => new Set(agents.flatMap((agent) => agent.texts)).size;
  await until(() => arrived() === accepted, 'every accepted message', 60_000);
  await until(
    async () => (await http.send(agents[0].push)).status === 201,
    'the brake to come off',
  );
  for (const agent of [...agents, nearby]) agent.stop();
}, 150_000);

test('a sender has the window to fill every stream that it is offered', async () => {
  const session = http.connect((await atDistance(node, 100)).origin);
  const [{ maxConcurrentStreams }] = await once(session, 'remoteSettings');
  await until(() => session.state.remoteWindowSize >= maxConcurrentStreams * 8_192, 'the window');
  const { push } = await http.subscribe({ node });
  const options = { session, headers: { ttl: '60' }, body: Buffer.alloc(8_192) };
  const answers = await inParallel(maxConcurrentStreams, maxConcurrentStreams, () =>
    http.h2('POST', push, options),
  );
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([201]));
});

test('a distant reader is promised over 150 receipts before it has to answer', async () => {
  const { url, push } = await http.subscribe({ node });
  const { receipts } = await http.send(push, '', withReceipt);
  await inParallel(999, 100, () => http.send(push, '', linking(receipts)));
  await http.h2('DELETE', url);
  const monitor = pushMonitor(http, at(await atDistance(node, 50), receipts));
  let [promised, inFirstFlight] = [0, undefined];
  monitor.session.on('stream', (stream) => {
    promised++;
    stream.on('push', () => (inFirstFlight ??= promised));
  });
  await monitor.received(1_000);
  await sleep(200);
  expect(inFirstFlight).toBeGreaterThan(150);
  expect(new Set(monitor.items.map(({ id }) => id)).size).toBe(monitor.items.length);
});
