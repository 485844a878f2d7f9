import { builds } from './builds.ts';
import { startBelfry } from './contestants.ts';
import { enter, median, number, printTable, spread } from './measure.ts';

/** Throughput under the standard load, as a part of the first release's. */
export async function release(pairs = 10, rounds = 5) {
  const [first, now] = [builds.release, builds.node].map((build) => ({ build, results: [] }));
  // Two processes of one build can differ by a tenth for all their life, so each is started anew.
  for (let pair = 1; pair <= pairs; pair++) {
    console.error(`Pair ${pair} of ${pairs}`);
    const sides = [];
    for (const { build, results } of pair % 2 ? [first, now] : [now, first]) {
      sides.push({ results, run: await enter(await startBelfry('single', build)) });
    }
    // Many short rounds, each in the other order: the machine's speed wanders.
    for (let round = 0; round < rounds; round++) {
      for (const { results, run } of sides.reverse()) results.push(await run({ seconds: 2 }));
    }
    await Promise.all(sides.map(({ run }) => run.stop()));
  }
  const ratios = now.results.map((one, round) => one.perSecond / first.results[round].perSecond);
  const rowOf = ({ results }) => [
    spread(results, (one) => one.perSecond),
    number(median(results, (one) => one.cpu)),
  ];
  printTable(
    ['', 'Messages a second', 'Server CPU, µs', '× the first release'],
    [
      ['The first release', ...rowOf(first), ''],
      ['This version', ...rowOf(now), spread(ratios, Number, 2)],
    ],
  );
  return { targets: [['Throughput, × the first release', median(ratios, Number), '≥', 0.95]] };
}
