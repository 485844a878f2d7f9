import { pathToFileURL } from 'node:url';
import { belfry, flagsOf, root } from '../support/belfry/command.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Gives the command other names and another clock; see the file. */
export function elsewhere(variables = {}) {
  const preload = pathToFileURL(`${root}tests/self-host/doctor-elsewhere.js`);
  return { NODE_OPTIONS: `--import=${preload}`, ...variables };
}

/** Runs it. `steps` has each line by its step, and `failed` the names of those that failed. */
export async function doctor(settings, env = {}) {
  const flags = flagsOf({ dataDir: scratchFolder(), ...settings });
  const result = await belfry(['doctor', ...flags], { env });
  const lines = result.stdout.trimEnd().split('\n');
  const stepOf = (line) => line.split(/ +/)[1];
  return {
    ...result,
    steps: Object.fromEntries(lines.map((line) => [stepOf(line), line])),
    failed: lines.filter((line) => line.startsWith('FAIL')).map(stepOf),
  };
}

/** That this step alone failed, with these words. */
export function expectFailure(result, step, pattern) {
  expect(result).toMatchObject({ code: 1, stderr: '', failed: [step] });
  expect(result.steps[step]).toMatch(pattern);
}

export async function expectNothingLeft(deployment) {
  const tables = ['sets', 'subscriptions', 'messages', 'receipt_subscriptions', 'receipts'];
  const selects = tables.map((table) => `select '${table}' as name from belfry.${table}`);
  expect(await deployment.sql(selects.join(' union all '))).toEqual([]);
}
