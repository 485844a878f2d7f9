import * as fs from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { scratchFolder } from '../support/scratch.ts';

test('belfry/browser exports what docs/guides/browser.md promises, and loads on a server too', async () => {
  const code = `console.log(Object.keys(await import('belfry/browser')).join())`;
  const result = await run(process.execPath, ['--input-type=module', '-e', code], { cwd: root });
  expect(result.stdout).toBe('BelfryError,disable,enable,status\n');
});

test('a site in TypeScript compiles against the types alone', async () => {
  const cwd = scratchFolder();
  for (const path of ['package.json', 'dist/types']) {
    fs.cpSync(join(root, path), join(cwd, 'node_modules/belfry', path), { recursive: true });
  }
  fs.writeFileSync(
    join(cwd, 'site.mts'),
    `import 'belfry/worker';
    import { BelfryError, disable, enable, status, type Status } from 'belfry/browser';
    export const now: Status = await enable({ url: '/push', token: async () => 'token' });
    await disable({ worker: await navigator.serviceWorker.ready });
    export const isLate = (error: unknown) =>
      error instanceof BelfryError && error.code === 'token_expired' && error.remedy;
    // @ts-expect-error There is no such status.
    export const isOn = (await status()) === 'enabled';`,
  );
  const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--skipDefaultLibCheck'];
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const result = await run(process.execPath, [tsc, ...flags, 'site.mts'], { cwd });
  expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
});
