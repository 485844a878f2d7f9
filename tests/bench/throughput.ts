import { startBelfry, startFloor, startPeer } from './contestants.ts';
import { alternate, crowdOn, measure, median, number, printTable, spread } from './measure.ts';

/** More than in the other parts, since these are short and the machine's speed wanders. */
const rounds = 5;

/** Throughput of everything under the standard load, and latency at 1,000 messages a second. */
export async function throughput() {
  // Each has its 1,000 receivers and no others, and has compiled its code for their protocol alone.
  const entrants = [];
  async function enter(contestant, transport = 'websocket') {
    const crowd = await crowdOn(contestant, transport);
    entrants.push({ contestant, crowd });
    // Node takes some thousands of messages to compile the path that they go.
    await measure(contestant, crowd, { seconds: 3 });
    return (options = {}) => measure(contestant, crowd, { warmUpSeconds: 2, ...options });
  }

  const single = await enter(await startBelfry('single'));
  const split = await startBelfry('split');
  const runs = {
    'Belfry, one process': single,
    'Belfry, a new VAPID token each': () => single({ vapid: 'fresh' }),
    'Nchan, 1 worker': await enter(await startPeer(1)),
    'Belfry, split': await enter(split),
    'Nchan, 2 workers': await enter(await startPeer(2)),
    'Floor, WebSocket': await enter(await startFloor()),
    'Belfry, HTTP/2 push': await enter(await startBelfry('single'), 'push'),
    'Floor, HTTP/2 push': await enter(await startFloor(), 'push'),
    'Floor, HTTP/2 push, acknowledged': await enter(await startFloor(), 'acknowledged push'),
  };

  const results = await alternate(runs, rounds);
  printTable(
    ['', 'Messages a second', 'Server CPU, µs', 'Generator CPU, µs', 'Memory, MiB'],
    Object.entries(results).map(([name, all]) => [
      name,
      spread(all, (one) => one.perSecond),
      ...['cpu', 'generator', 'memory'].map((figure) => number(median(all, (one) => one[figure]))),
    ]),
  );
  const cpuOfServer = (_, index) =>
    number(median(results['Belfry, split'], (one) => one.cpus[index]));
  printTable(
    ['Split', ...Object.keys(split.servers)],
    [['CPU, µs', ...split.pids.map(cpuOfServer)]],
  );

  const rates = Object.fromEntries(
    Object.entries(results).map(([name, all]) => [name, median(all, (one) => one.perSecond)]),
  );
  // Belfry is compared with whichever set-up of the peer did better.
  const [peer] = ['Nchan, 1 worker', 'Nchan, 2 workers'].sort((a, b) => rates[b] - rates[a]);
  const paced = await alternate(
    Object.fromEntries(
      ['Belfry, one process', 'Belfry, split', peer].map((name) => [
        name,
        () => runs[name]({ rate: 1_000 }),
      ]),
    ),
    rounds,
  );
  printTable(
    ['At 1,000 a second', 'p50, ms', 'p99, ms'],
    Object.entries(paced).map(([name, all]) => [
      name,
      ...['p50', 'p99'].map((p) => spread(all, (one) => one.latency[p], 1)),
    ]),
  );

  for (const { crowd } of entrants) crowd.drop();
  await Promise.all(entrants.map(({ contestant }) => contestant.stop()));
  const p99 = (name) => median(paced[name], (one) => one.latency.p99);
  const standard = rates['Belfry, one process'];
  return {
    rates,
    targets: [
      ['Throughput, one process, × the peer', standard / rates[peer], '≥', 1],
      ['Throughput, split, × the peer', rates['Belfry, split'] / rates[peer], '≥', 0.75],
      [
        'Throughput, HTTP/2 push, × its floor',
        rates['Belfry, HTTP/2 push'] / rates['Floor, HTTP/2 push'],
        '≥',
        0.6,
      ],
      [
        'A new VAPID token each, × the standard load',
        rates['Belfry, a new VAPID token each'] / standard,
        '≥',
        0.7,
      ],
      ['p99 at 1,000 a second, × the peer', p99('Belfry, one process') / p99(peer), '≤', 2],
    ],
  };
}
