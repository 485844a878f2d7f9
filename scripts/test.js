// npm test -- [--tier a,b] [--except a,b] [--install] [files] [options of Jest]
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { pathWithServers } from './debian-packages.js';
import { root } from './run.js';
import { setUp } from './setup.js';
import { meetNeeds } from './test-needs.js';
import { describeLeftOut, planOf } from './test-plan.js';
import { tiers } from './tiers.js';

const options = {
  'every-tier': { type: 'boolean' },
  tier: { type: 'string', multiple: true },
  except: { type: 'string', multiple: true },
  install: { type: 'boolean' },
};

async function readArguments(args) {
  const { values, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const own = tokens
    .filter(({ name }) => Object.hasOwn(options, name))
    .flatMap(({ index, inlineValue }) => (inlineValue === false ? [index, index + 1] : [index]));
  const forJest = args.filter((_, index) => !own.includes(index));
  // Only Jest knows which of the other words are values of its options.
  const { buildArgv } = createRequire(join(root, 'tests/package.json'))('jest');
  const patterns = forJest.length > 0 ? (await buildArgv(forJest))._.map(String) : [];
  const listed = (lists = []) => lists.flatMap((list) => String(list).split(','));
  const choice = { only: listed(values.tier), except: listed(values.except), patterns };
  return { ...choice, all: values['every-tier'], install: values.install, forJest };
}

function passes(names, args) {
  const flags = ['--experimental-vm-modules', '--no-warnings'];
  const jest = [...flags, 'tests/node_modules/jest/bin/jest.js', ...args];
  const env = { ...process.env, TEST_TIERS: names.join() };
  if (names.some((name) => tiers[name].debian)) env.PATH = pathWithServers;
  return spawnSync(process.execPath, jest, { cwd: root, stdio: 'inherit', env }).status === 0;
}

await setUp({ forTests: true });
try {
  const { install, forJest, ...choice } = await readArguments(process.argv.slice(2));
  const { run, leftOut } = planOf(choice);
  meetNeeds(Object.fromEntries(run.map((name) => [name, tiers[name]])), { install });

  const apart = run.filter((name) => tiers[name].apart);
  const groups = [run.filter((name) => !apart.includes(name)), ...apart.map((name) => [name])];
  const failed = groups.filter((names) => names.length > 0 && !passes(names, forJest));
  if (leftOut.length > 0) console.error(describeLeftOut(leftOut, choice.patterns));
  if (failed.length > 0)
    throw new Error(`A test failed in the run of ${failed.flat().join(', ')}.`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
