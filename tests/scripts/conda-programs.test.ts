import * as fs from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { scratchFolder } from '../support/scratch.ts';

let folder, cache, prefix;
beforeEach(() => {
  folder = scratchFolder();
  cache = join(folder, 'cache');
  prefix = join(cache, 'postgresql-18');
});

/** A micromamba that notes its arguments, makes a private file in the prefix, and then does `more`. */
function standIn(more = '') {
  const script = `#!/bin/sh
    [ "$1" = --version ] && exit
    echo "$*" >> '${folder}/calls'
    umask 077; mkdir '${prefix}' && touch '${prefix}/file' || exit
    ${more}`;
  fs.writeFileSync(join(folder, 'micromamba'), script, { mode: 0o755 });
}

function ensure(PATH = `${folder}:${process.env.PATH}`) {
  const code = `import { ensurePrograms } from './scripts/conda-programs.js';
    ensurePrograms(['postgresql'], ${JSON.stringify(cache)});`;
  return run(process.execPath, ['--input-type=module', '--eval', code], {
    cwd: root,
    env: { PATH },
  });
}

test('runs that start together install once, from conda-forge alone, for every user', async () => {
  standIn('sleep 1');
  expect(await Promise.all([ensure(), ensure()])).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect(fs.readFileSync(join(folder, 'calls'), 'utf8')).toMatch(
    /^create .*--override-channels -c conda-forge .* postgresql=18\n$/,
  );
  const modes = [cache, prefix, join(prefix, 'file')].map((path) => fs.statSync(path).mode & 0o777);
  expect(modes).toEqual([0o755, 0o755, 0o644]);
  // From then on, micromamba is not needed.
  expect(await ensure(cache)).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('an installation that broke off is made again', async () => {
  standIn(`touch '${prefix}/half'; exit 1`);
  expect(await ensure()).toMatchObject({ code: 1 });
  standIn();
  expect(await ensure()).toMatchObject({ code: 0 });
  expect(fs.readdirSync(prefix)).toEqual(['.installed', 'file']);
});

test('without micromamba, it says what to install', async () => {
  expect(await ensure(folder)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/missing: postgresql=18\n.*Install micromamba/),
  });
});
