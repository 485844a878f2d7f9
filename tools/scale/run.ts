// npm run scale [-- agents] [flags]. Progress goes to standard error. Standard output has the figures
// of each phase as it ends, and then the tables.
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { bunVersion } from '../bench/builds.ts';
import { number } from '../bench/measure.ts';
import { printKinds } from '../faults/kinds.ts';
import { releaseAll } from '../../tests/support/scratch.ts';
import { availableMemory } from './figures.ts';
import { planOf } from './plan.ts';
import { printDrops, printPhase, printPhases, printSize } from './report.ts';
import { ScaleRun } from './scale-run.ts';

const limitMinutes = 90;
/** Below this, the kernel would soon end a process of its own choice. */
const leastAvailableKib = 512 * 1024;
const usage = `npm run scale -- [agents] [--nodes n] [--rate n] [--phase-seconds n] [--ping-interval n]
  [--grow] [--direct] [--on-node]`;

function planOfArguments() {
  const [count, flag] = [{ type: 'string' }, { type: 'boolean' }];
  const counts = { nodes: count, rate: count, 'phase-seconds': count, 'ping-interval': count };
  const options = { ...counts, grow: flag, direct: flag, 'on-node': flag };
  const { values, positionals } = parseArgs({ allowPositionals: true, options });
  if (positionals.length > 0) values.agents = positionals.join(' ');
  const wishes = Object.entries(values).map(([name, value]) => [
    name.replace(/-./, (pair) => pair[1].toUpperCase()),
    value === true || Number(value),
  ]);
  return planOf(Object.fromEntries(wishes));
}

function printProgress({ phase, ledger: { agents, away, messages, owed } }) {
  const counts = `${number(agents.size - away.size)} connected, ${number(messages.length)} sent, ${number(owed.size)} owed`;
  const free = number(availableMemory() / 2 ** 20, 1);
  console.error(`${number(process.uptime())} s, ${phase}: ${counts}, ${free} GiB free`);
}

/** Rejects when the run has to end early. */
function interruption() {
  return new Promise((_, reject) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(signal, () => reject(new Error(`Ended by ${signal}`)));
    }
    process.on('uncaughtException', reject);
    setInterval(() => {
      if (availableMemory() < leastAvailableKib) reject(new Error('The machine is out of memory'));
    }, 500);
    setTimeout(reject, limitMinutes * 60_000, new Error(`Not done in ${limitMinutes} minutes`));
  });
}

let plan;
try {
  plan = planOfArguments();
} catch (error) {
  console.error(`${error.message}\nUsage: ${usage}`);
  process.exit(2);
}
const runtime = plan.onNode ? `Node ${process.version}` : `Bun ${bunVersion()}`;
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${number(totalmem() / 2 ** 30)} GiB, ${runtime}, ` +
    `${plan.direct ? 'no pooler' : 'through PgBouncer'}, ${number(plan.rate)} messages a second\n`,
);

const availableAtFirst = availableMemory();
const run = new ScaleRun(plan, printPhase);
const progress = setInterval(printProgress, 5_000, run);
let passed;
try {
  const failure = await Promise.race([run.perform(), interruption()]).then(
    () => undefined,
    (error) => error,
  );
  const { phases, violations } = run.results();
  if (phases.length >= 3) printSize(plan, phases, availableAtFirst);
  printPhases(phases);
  printDrops(run.ledger);
  printKinds(violations);
  passed = !failure && violations.length === 0;
  if (failure) console.error(failure);
  if (failure) console.log(`It ended in "${run.phase}", so what was under way counts as lost.`);
  else console.log(passed ? 'Every promise held.' : `${number(violations.length)} violations.`);
  printWarnings(run.cluster?.deployment.nodes ?? []);
} finally {
  clearInterval(progress);
  await releaseAll();
}
// A run that was interrupted may still be waiting for something.
process.exit(passed ? 0 : 1);

function printWarnings(nodes) {
  const lines = nodes.flatMap((node) => node.log.split('\n'));
  const warnings = lines.filter((line) => line && !/"level":"(info|debug)"/.test(line));
  if (warnings.length > 0) console.error('The nodes logged:');
  // Without what differs from node to node.
  printKinds(
    warnings.map((line) => line.replace(/"(time|pid|hostname|node)":("[^"]*"|\d+),/g, '')),
  );
}
