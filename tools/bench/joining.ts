import { clientsOf } from '../../tests/support/belfry/control.ts';
import { deploy } from '../../tests/support/belfry/deployment.ts';
import { until } from '../../tests/support/wait.ts';
import { builds } from './builds.ts';
import { alternate, median, number, printTable, spread } from './measure.ts';
import { fill } from './plain-crowds.ts';
import { cpuOf, quietBun } from './processes.ts';

const counts = { ingress: 1, connection: 2, receipt: 1 };
const agentsInARound = 2_000;

async function enter(build) {
  // With TLS, the generator's handshakes would set the pace.
  const settings = { tls: 'off', subscribeRate: 0 };
  const deployment = await deploy('split', settings, { counts, env: quietBun, ...build });
  const { nodes, postgres, nats, redis, connection } = deployment;
  const others = [...nodes, nats, redis].map(({ child }) => child.pid);
  const read = () => [performance.now(), cpuOf([postgres.process.pid]), cpuOf(others)];

  async function round() {
    const before = read();
    const drop = await fill(deployment, agentsInARound / connection.length);
    const [ms, database, rest] = read().map((now, at) => (now - before[at]) / agentsInARound);
    drop();
    // So that their leaving is no part of the next contestant's round.
    for (const node of connection) await until(async () => (await clientsOf(node)) === 0);
    return { perSecond: 1000 / ms, cpu: database + rest, postgres: database };
  }
  await round();
  return Object.assign(round, { stop: () => deployment.stop() });
}

/** How fast a cluster takes new agents: each connects, says hello, and registers one channel. */
export async function joining() {
  const { bun, node } = builds;
  const entrants = {
    'Belfry on Bun': await enter(bun),
    'Belfry on Node': await enter(node),
  };
  const results = await alternate(entrants);
  printTable(
    ['A cluster', 'New agents a second', 'Server CPU, µs', 'PostgreSQL, µs'],
    Object.entries(results).map(([name, all]) => [
      name,
      spread(all, (one) => one.perSecond),
      ...['cpu', 'postgres'].map((figure) => number(median(all, (one) => one[figure]))),
    ]),
  );
  await Promise.all(Object.values(entrants).map((entrant) => entrant.stop()));
  return { targets: [] };
}
