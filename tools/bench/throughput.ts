import { builds } from './builds.ts';
import { startBelfry, startDurableFloor, startPeer } from './contestants.ts';
import { alternate, enter, median, number, printLoads, printTable } from './measure.ts';
import { ratio, spread } from './measure.ts';

/** More than in the other parts, since these are short and the machine's speed wanders. */
const rounds = 7;

const names = {
  bun: 'Belfry on Bun, one process',
  split: 'Belfry on Bun, split',
  node: 'Belfry on Node, one process',
  floor: 'The durable floor, on Bun',
};
const peers = ['Nchan, 1 worker', 'Nchan, 2 workers'];

/** Beside the peer and the durable floor: under the standard load, and at 1,000 messages a second. */
export async function throughput() {
  const { bun, node } = builds;
  // Those that are compared take their turns close together.
  const entrants = {
    [names.node]: await enter(await startBelfry('single', node)),
    [names.bun]: await enter(await startBelfry('single', bun)),
    [peers[0]]: await enter(await startPeer(1)),
    [names.split]: await enter(await startBelfry('split', bun)),
    [peers[1]]: await enter(await startPeer(2)),
    [names.floor]: await enter(await startDurableFloor()),
  };
  const take = (chosen, options) =>
    alternate(
      Object.fromEntries(chosen.map((name) => [name, () => entrants[name](options)])),
      rounds,
    );

  const full = await take(Object.keys(entrants), { seconds: 3 });
  printLoads('Full load', full);
  const { servers, pids } = entrants[names.split].contestant;
  const cpuOfServer = (_, index) => number(median(full[names.split], (one) => one.cpus[index]));
  printTable(['Split', ...Object.keys(servers)], [['CPU, µs', ...pids.map(cpuOfServer)]]);

  const rates = Object.fromEntries(
    [...Object.values(names), ...peers].map((name) => [
      name,
      median(full[name], (one) => one.perSecond),
    ]),
  );
  // Belfry is compared with whichever set-up of the peer did better.
  const [peer] = peers.toSorted((a, b) => rates[b] - rates[a]);
  const paced = await take([names.node, names.bun, peer, names.split], {
    seconds: 4,
    rate: 1_000,
  });
  printTable(
    ['At 1,000 a second', 'p50, ms', 'p99, ms', 'Server CPU, µs', 'PostgreSQL, µs'],
    Object.entries(paced).map(([name, all]) => [
      name,
      ...['p50', 'p99'].map((p) => spread(all, (one) => one.latency[p], 1)),
      number(median(all, (one) => one.cpu)),
      name === peer ? '' : number(median(all, (one) => one.postgres)),
    ]),
  );
  await Promise.all(Object.values(entrants).map((entrant) => entrant.stop()));

  const timesPeer = (name) => ratio(full[name], full[peer], (one) => one.perSecond);
  const p99 = ratio(paced[names.bun], paced[peer], (one) => one.latency.p99);
  return {
    rates,
    targets: [
      ['Throughput, one process on Bun, × the peer', timesPeer(names.bun), '≥', 1.1],
      ['Throughput, split on Bun, × the peer', timesPeer(names.split), '≥', 1],
      ['Throughput, one process on Node, × the peer', timesPeer(names.node), '≥', 0.9],
      ['p99 at 1,000 a second, on Bun, × the peer', p99, '≤', 2],
      ['Throughput, the durable floor, × the peer', timesPeer(names.floor)],
    ],
  };
}
