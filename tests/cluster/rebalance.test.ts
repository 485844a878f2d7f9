import { setTimeout as sleep } from 'node:timers/promises';
import { pick, seeded } from '../../tools/faults/seeded.ts';
import { logged } from '../support/belfry/admin.ts';
import { clientsOf } from '../support/belfry/control.ts';
import { metricOf } from '../support/belfry/health.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { Http } from '../support/clients/http.ts';
import { ReturningAgent } from '../support/clients/returning-agent.ts';
import { onRelease } from '../support/scratch.ts';
import { startBalancer } from '../support/servers/balancer.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const sum = (counts) => counts.reduce((all, count) => all + count, 0);

test('two new nodes relieve two that hold 1,000 sockets, and nothing is lost', async () => {
  const ingress = await cluster.add({ tls: 'off' }, ['ingress']);
  const settings = { tls: 'off', rebalance: true, subscribeRate: 0, ingressUrl: ingress.origin };
  const addTwo = () => Promise.all([0, 1].map(() => cluster.add(settings, ['connection'])));
  const nodes = await addTwo();
  const random = seeded(1);
  const balancer = await startBalancer(() => pick(nodes, random));
  const agents = await inParallel(1_000, 16, () =>
    ReturningAgent.start(cluster, { node: balancer }),
  );
  onRelease(() => agents.forEach((agent) => agent.stop()));
  nodes.push(...(await addTwo()));

  const sent = agents.map(() => []);
  const loads = () => Promise.all(nodes.map(clientsOf));
  let round = 0;
  async function isEven() {
    for (let count = 0; count < 10; count++, round++) {
      const index = Math.floor(random() * agents.length);
      expect((await http.send(agents[index].push, `${round}`, { ttl: '600' })).status).toBe(201);
      sent[index].push(`${round}`);
    }
    await sleep(250);
    const now = await loads();
    return sum(now) === agents.length && Math.max(...now) <= 1.25 * 250;
  }
  await until(isEven, 'no node to hold over 1.25 times the mean', 150_000);

  const missing = () =>
    sent.flatMap((texts, n) => texts.filter((text) => !agents[n].texts.includes(text)));
  await until(() => missing().length === 0, 'every message');
  const closes = agents.flatMap((agent) => agent.closes);
  expect(new Set(closes)).toEqual(new Set([1012]));
  expect(closes.length).toBeLessThanOrEqual(1_500);
  expect(agents.filter((agent) => agent.wasReset)).toEqual([]);
  const counted = nodes.map((node) => metricOf(node, 'belfry_clients_rebalanced_total'));
  expect((await Promise.all(counted)).map((count) => count > 0)).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(logged(nodes[0], 'Rebalancing').length).toBeLessThanOrEqual(14);
}, 240_000);
