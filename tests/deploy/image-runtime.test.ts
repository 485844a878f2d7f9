// Which runtime the image's `belfry` starts. Each stands in as a script that prints its call.
import { copyFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root } from '../support/belfry/command.ts';
import { bunFlags } from '../support/belfry/bun.ts';
import { run } from '../support/child.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();
const PATH = [folder, process.env.PATH].join(delimiter);
copyFileSync(join(root, 'scripts/image-belfry.sh'), join(folder, 'belfry'));
for (const name of ['node', 'bun']) {
  const script = `#!/bin/sh\nprintf '%s\\n' ${name} "$@" $BELFRY_RUNTIME\n`;
  writeFileSync(join(folder, name), script, { mode: 0o755 });
}
const belfry = (args, env) =>
  run('sh', [join(folder, 'belfry'), ...args], { env: { PATH, ...env } });

test.each([
  [['serve'], {}, 'node'],
  [['serve', 'ingress'], {}, 'node'],
  [['serve', 'connection', 'ingress'], {}, 'node'],
  [['serve', 'connection'], {}, 'bun'],
  [['serve', 'connection', '--alt-svc', 'a "b" $c *'], { BELFRY_RUNTIME: '' }, 'bun'],
  [['serve', 'connection'], { BELFRY_RUNTIME: 'node' }, 'node'],
  [['serve', 'connection'], { NODE_OPTIONS: '--max-old-space-size=900' }, 'node'],
  [['serve', 'ingress'], { BELFRY_RUNTIME: 'bun', NODE_OPTIONS: '--no-warnings' }, 'bun'],
  [['admin', 'status'], { BELFRY_RUNTIME: 'bun' }, 'node'],
  [[], {}, 'node'],
])('%j with %j runs on %s', async (args, env, runtime) => {
  const { stdout } = await belfry(args, env);
  const flags = runtime === 'bun' ? bunFlags : [];
  expect(stdout.split('\n')).toEqual([runtime, ...flags, join(folder, 'belfry.js'), ...args, '']);
});

test.each([
  ['flags\t: fpu sse2 pni\n', 'node'],
  ['flags\t: fpu sse4_1 sse4_2\n', 'bun'],
  ['Features\t: fp asimd\n', 'bun'],
])('on a processor with %j, a connection node runs on %s', async (text, runtime) => {
  writeFileSync(join(folder, 'cpuinfo'), text);
  const script = 'mount --bind cpuinfo /proc/cpuinfo && sh belfry serve connection';
  const options = { cwd: folder, env: { PATH } };
  const { stdout } = await run('unshare', ['--mount', 'sh', '-c', script], options);
  expect(stdout.split('\n')[0]).toBe(runtime);
});

test('another runtime is refused', async () => {
  expect(await belfry(['serve'], { BELFRY_RUNTIME: 'deno' })).toEqual({
    code: 2,
    stdout: '',
    stderr: 'belfry: BELFRY_RUNTIME must be node or bun.\n',
  });
});
