import { builds } from './builds.ts';
import { startBelfry, startPeer } from './contestants.ts';
import { alternate, enter, printLoads, ratio } from './measure.ts';

const asSendersDo = { newConnections: true, vapid: 'fresh', bodyBytes: 4_096, seconds: 3 };

/** A new TLS connection and a new VAPID token for each message of 4 KB. */
export async function senders() {
  const { bun, node } = builds;
  const entrants = {
    'Belfry on Node': await enter(await startBelfry('single', node)),
    'Belfry on Bun': await enter(await startBelfry('single', bun)),
    'Nchan, 1 worker': await enter(await startPeer(1)),
  };
  const runs = Object.entries(entrants).map(([name, run]) => [name, () => run(asSendersDo)]);
  const results = await alternate(Object.fromEntries(runs));
  printLoads('A new connection and token each', results);
  await Promise.all(Object.values(entrants).map((entrant) => entrant.stop()));

  const rowOf = (runtime) => [
    `A new connection and token for each 4 KB, on ${runtime}, × the peer`,
    ratio(results[`Belfry on ${runtime}`], results['Nchan, 1 worker'], (one) => one.perSecond),
  ];
  return { targets: ['Bun', 'Node'].map(rowOf) };
}
