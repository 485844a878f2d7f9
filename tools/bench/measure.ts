import { Crowd } from '../../packages/bench/src/index.ts';
import { onRelease } from '../../tests/support/scratch.ts';
import { signer } from './contestants.ts';
import { cpuOf, memoryOf } from './processes.ts';

export const receivers = 1_000;
export const standardLoad = {
  seconds: 5,
  warmUpSeconds: 1,
  inFlight: 128,
  bodyBytes: 256,
  vapid: 'reused',
};

export async function crowdOn(contestant, transport = 'websocket') {
  const crowd = new Crowd(contestant.target(transport), signer);
  await crowd.growTo(receivers);
  return crowd;
}

/** One run of the standard load, with what the servers and the generator spent on each message. */
export async function measure(contestant, crowd, options = {}, among = undefined) {
  const readings = [];
  const progress = () => {
    const { user, system } = process.cpuUsage();
    const database = cpuOf(contestant.postgresPid ? [contestant.postgresPid] : []);
    readings.push([user + system, database, ...contestant.pids.map((pid) => cpuOf([pid]))]);
  };
  const report = await crowd.load({ ...standardLoad, progress, ...options }, among);
  if (report.missing > 0 || Object.keys(report.refused).length > 0) {
    throw new Error(`A run did not deliver everything: ${JSON.stringify(report)}`);
  }
  const [generator, postgres, ...cpus] = readings[0].map(
    (first, index) => (readings.at(-1)[index] - first) / report.delivered,
  );
  const cpu = cpus.reduce((sum, one) => sum + one);
  return { ...report, cpu, cpus, postgres, generator, memory: memoryOf(contestant.pids) / 1024 };
}

/** Gives a contestant its receivers, and warms it up. Returns the way to measure it. */
export async function enter(contestant, transport = 'websocket') {
  const crowd = await crowdOn(contestant, transport);
  onRelease(() => crowd.drop());
  // A runtime takes some thousands of messages to compile the path that they go.
  await measure(contestant, crowd, { seconds: 3 });
  const run = (options = {}) => measure(contestant, crowd, options);
  return Object.assign(run, { contestant, stop: () => (crowd.drop(), contestant.stop()) });
}

/** Runs each of `runs` in turn, `rounds` times over. Returns the list of results of each. */
export async function alternate(runs, rounds = 3) {
  const results = Object.fromEntries(Object.keys(runs).map((name) => [name, []]));
  for (let round = 1; round <= rounds; round++) {
    for (const [name, run] of Object.entries(runs)) {
      console.error(`Round ${round} of ${rounds}: ${name}`);
      results[name].push(await run());
    }
  }
  return results;
}

export function median(results, figureOf) {
  return results.map(figureOf).sort((a, b) => a - b)[results.length >> 1];
}

/** The median of the rounds' ratios: within a round, the machine's speed changes least. */
export function ratio(results, others, figureOf) {
  return median(results, (one, round) => figureOf(one) / figureOf(others[round]));
}

export function number(value, digits = 0) {
  return value.toLocaleString('en', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
}

/** The median, and the range of the rounds. */
export function spread(results, figureOf, digits = 0) {
  const figures = results.map(figureOf);
  const [low, high] = [Math.min(...figures), Math.max(...figures)].map((one) =>
    number(one, digits),
  );
  return `${number(median(results, figureOf), digits)} (${low} to ${high})`;
}

/** The table of a load: a row for each contestant. */
export function printLoads(title, results) {
  printTable(
    [
      title,
      'Messages a second',
      'Server CPU, µs',
      'PostgreSQL, µs',
      'Generator, µs',
      'Memory, MiB',
    ],
    Object.entries(results).map(([name, all]) => [
      name,
      spread(all, (one) => one.perSecond),
      ...['cpu', 'postgres', 'generator', 'memory']
        .map((figure) => median(all, (one) => one[figure]))
        .map((value) => (value > 0 ? number(value) : '')),
    ]),
  );
}

export function printTable(heads, rows) {
  const lines = [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`${lines.join('\n')}\n`);
}
