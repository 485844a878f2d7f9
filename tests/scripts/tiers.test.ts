import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeLeftOut, planOf } from '../../scripts/test-plan.js';
import { keyOf, testFiles, tiers, tiersOf } from '../../scripts/tiers.js';
import { root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { scratchFolder } from '../support/scratch.ts';
import { alsoOnBun, alsoOnOldest, tierOfPath } from '../tiers.js';

const files = testFiles();

test('each test file belongs to a tier', () => {
  expect(files).toContain('tests/scripts/tiers.test.ts');
  expect(files.filter((file) => tiersOf(file).length === 0)).toEqual([]);
  expect(tiersOf('tests/unlisted/new.test.ts')).toEqual([]);
});

test('each line of the lists stands for a file', () => {
  const used = files.map(keyOf);
  expect(Object.keys(tierOfPath).filter((key) => !used.includes(key))).toEqual([]);
  expect(
    [...alsoOnBun, ...alsoOnOldest].filter((pattern) => !files.some((file) => pattern.test(file))),
  ).toEqual([]);
});

test('only a basic file that takes either topology runs again on a cluster', () => {
  expect(tiersOf('tests/client/topologies.test.ts')).toEqual(['basic', 'split']);
  expect(tiersOf('tests/client/commands.test.ts')).toEqual(['basic']);
  expect(tiersOf('tests/interop/nghttp.test.ts')).toEqual(['programs']);
});

test('the two commands of .ci/run hold each tier once, but for the image', () => {
  const [first, rest] = [planOf({}), planOf({ all: true, except: ['basic'] })];
  expect(first.run).toEqual(['basic']);
  expect([...first.run, ...rest.run, 'image']).toEqual(Object.keys(tiers));
  const words = describeLeftOut(first.leftOut, []);
  for (const name of rest.run) expect(words).toMatch(new RegExp(`^  ${name} +needs `, 'm'));
  expect(words).toMatch(/`npm run test:all` and `npm run test:image`\.$/);
});

test.each([
  [{ patterns: ['tests/fairness/disk.test.ts'] }, ['root'], []],
  [{ patterns: ['./tests/pooler'] }, ['cluster'], []],
  [{ patterns: [join(root, 'tests/image')], all: true }, ['image'], []],
  [{ patterns: ['conformance/vapid'] }, ['basic'], ['split', 'bun']],
  [{ patterns: ['conformance/vapid'], all: true }, ['basic', 'split', 'bun'], []],
  [{ patterns: ['conformance/vapid'], only: ['split'] }, ['split'], ['basic', 'bun']],
])('%j runs %j, and leaves out %j', (choice, run, leftOut) => {
  expect(planOf(choice)).toEqual({ run, leftOut });
});

test.each([
  [{ only: ['fast'] }, /no tier "fast"/],
  [{ patterns: ['tests/pooler', 'nowhere'] }, /No test file matches "nowhere"/],
  [{ patterns: ['tests/pooler'], only: ['bun'] }, /in other tiers: cluster/],
])('%j is refused', (choice, message) => {
  expect(() => planOf(choice)).toThrow(message);
});

test('a missing package is named, and installed only on request', async () => {
  // Every program that would change the machine is replaced by one that leaves a mark.
  const folder = scratchFolder();
  const script = (name, text) =>
    writeFileSync(join(folder, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  script('apt-get', `: > '${folder}/called'`);
  script('sudo', '[ "$1" = -n ] || exec "$@"');
  const meet = (install) => {
    const code = `import { meetNeeds } from './scripts/test-needs.js';
      meetNeeds({ some: { debian: { absent: 'wget', sh: 'dash' } } }, { install: ${install} });`;
    const env = { PATH: `${folder}:${process.env.PATH}` };
    return run(process.execPath, ['--input-type=module', '--eval', code], { cwd: root, env });
  };
  expect(await meet(false)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Missing from Debian: wget\n.*--install/),
  });
  expect(existsSync(join(folder, 'called'))).toBe(false);
  expect(await meet(true)).toMatchObject({ code: 0 });
  expect(existsSync(join(folder, 'called'))).toBe(true);
});
