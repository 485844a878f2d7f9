// npm run bench [-- part…] [--chart file.svg]. Tables go to standard output, as Markdown.
import { writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { releaseAll } from '../../tests/support/scratch.ts';
import { announce } from './announce.ts';
import { bridge } from './bridge.ts';
import { bunVersion } from './builds.ts';
import { chartOf } from './chart.ts';
import { chores } from './chores.ts';
import { connections, idle, memory } from './connections.ts';
import { devices } from './devices.ts';
import { floods } from './floods.ts';
import { floor } from './floor.ts';
import { joining } from './joining.ts';
import { layers } from './layers.ts';
import { locality } from './locality.ts';
import { number, printTable } from './measure.ts';
import { rest } from './rest.ts';
import { senders } from './senders.ts';
import { steady, stored } from './storage.ts';
import { throughput } from './throughput.ts';

const parts = {
  ...{ throughput, layers, senders, announce, bridge, rest, memory, connections, joining },
  ...{ idle, locality, chores, stored, steady, floods, devices, floor },
};
const { values, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { chart: { type: 'string' } },
});
if (!names.every((name) => Object.hasOwn(parts, name))) {
  console.error(`The parts are ${Object.keys(parts).join(', ')}.`);
  process.exit(2);
}

/** A row with no relation is a figure that has no target. */
function printTargets(targets) {
  printTable(
    ['Measure', 'Result', 'Target', 'Met'],
    targets.map(([name, result, relation, target]) => {
      const met = relation === '≥' ? result >= target : result <= target;
      return [
        name,
        number(result, Number.isInteger(result) ? 0 : 2),
        ...(relation ? [`${relation} ${target}`, met ? 'yes' : 'no'] : ['none', '']),
      ];
    }),
  );
}

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => void releaseAll().finally(() => process.exit(130)));
}
const machine = `${cpus().length} × ${cpus()[0].model}, ${number(totalmem() / 2 ** 30)} GiB`;
console.log(`${machine}, Node ${process.version}, Bun ${bunVersion()}\n`);
const judged = [];
for (const name of names.length > 0 ? names : Object.keys(parts)) {
  const began = performance.now();
  try {
    const { targets, rates } = await parts[name]().finally(releaseAll);
    if (values.chart && rates) writeFileSync(values.chart, chartOf(rates));
    if (targets.length > 0) printTargets(targets);
    judged.push(targets);
    console.error(`The part "${name}" took ${number((performance.now() - began) / 1000)} s.`);
  } catch (error) {
    // The other parts are still worth their time.
    console.error(`The part "${name}" has failed:`, error);
    process.exitCode = 1;
  }
}
if (judged.length > 1) printTargets(judged.flat());
