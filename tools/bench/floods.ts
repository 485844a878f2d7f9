import { startFlood } from '../../tests/support/clients/flood.ts';
import { startBelfry } from './contestants.ts';
import { alternate, crowdOn, measure, median, number, printTable } from './measure.ts';
import { spread, standardLoad } from './measure.ts';

const honestLoad = { ...standardLoad, rate: 500, seconds: 4, warmUpSeconds: 1.5 };
const kinds = {
  'Unknown endpoints, 128 at once': ['unknown endpoints', 128],
  'Unknown endpoints, 6,000 at once': ['unknown endpoints', 6_000],
  'Bad signatures, 1,000 at once': ['bad signatures', 1_000],
  'TLS handshakes, 128 at once': ['handshakes', 128],
  'Hellos, 128 at once': ['hellos', 128],
};

const sum = (counts) => counts.reduce((total, count) => total + count, 0);
const failuresOf = (all) => sum(all.flatMap((one) => [one.missing, ...Object.values(one.refused)]));

/** What honest senders see while one other address floods the node, beside what they see alone. */
export async function floods(rounds = 5) {
  const belfry = await startBelfry('single');
  const crowd = await crowdOn(belfry);
  await measure(belfry, crowd, { seconds: 3 });

  // Each flood has an address of which the node knows nothing yet.
  let floodsSoFar = 0;
  async function under(kind, atOnce) {
    const from = `127.0.1.${++floodsSoFar}`;
    const flood = await startFlood(belfry.deployment, kind, { atOnce, from });
    const report = await crowd.load(honestLoad);
    if (!flood.running) throw new Error(`The flood of ${kind} ended before the measurement did`);
    const { answers, seconds } = await flood.stop();
    return { ...report, floodPerSecond: sum(Object.values(answers)) / seconds };
  }

  const flooded = Object.entries(kinds).map(([name, kind]) => [name, () => under(...kind)]);
  const results = await alternate(
    { None: () => crowd.load(honestLoad), ...Object.fromEntries(flooded) },
    rounds,
  );
  crowd.drop();
  await belfry.stop();

  const p99Of = (one) => one.latency.p99;
  const timesQuiet = (all) => median(all, p99Of) / median(results.None, p99Of);
  printTable(
    ['Flood', 'Its answers a second', 'p50, ms', 'p99, ms', '× quiet', 'Refused or lost'],
    Object.entries(results).map(([name, all]) => [
      name,
      number(median(all, (one) => one.floodPerSecond ?? 0)),
      spread(all, (one) => one.latency.p50, 1),
      spread(all, p99Of, 1),
      number(timesQuiet(all), 2),
      number(failuresOf(all)),
    ]),
  );
  const worst = Math.max(...Object.keys(kinds).map((name) => timesQuiet(results[name])));
  return {
    targets: [
      ['Honest messages refused or lost', failuresOf(Object.values(results).flat()), '≤', 0],
      ['p99 under the worst flood, × the quiet one', worst, '≤', 2],
    ],
  };
}
