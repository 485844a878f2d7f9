import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { belfry, root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { chart, Helm } from '../support/containers/helm.ts';
import { scratchFolder } from '../support/scratch.ts';
import { release } from './release.ts';

const namesIn = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** Fails if `now` lacks one of `released`, or if there are too few of those to mean anything. */
function expectKept(released, now, least) {
  expect(released.length).toBeGreaterThanOrEqual(least);
  expect(released.filter((name) => !now.includes(name))).toEqual([]);
}

describe('what was written against it', () => {
  let deployment;
  beforeAll(async () => {
    deployment = await deploy('single');
  });
  afterAll(() => deployment?.stop());

  test('its client subscribes, sends, receives and reads the receipt', async () => {
    const { origin } = deployment.nodes[0];
    const flags = ['--url', origin, '--ca', deployment.caPath, '--data-dir', scratchFolder()];
    const device = release.launch(['listen', ...flags, '--count', '1']);
    await device.printed(/"endpoint":/);
    expect(await release.belfry(['send', ...flags, '--receipt', 'Hello'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/delivered/i),
    });
    await device.exited;
    expect(device.stdout).toMatch(/^Hello$/m);
  });

  test('each of its commands has each of its flags', async () => {
    const [released, now] = [[], []];
    async function compare(...command) {
      const helps = await Promise.all(
        [release.belfry, belfry].map((one) => one([...command, '-h'])),
      );
      [released, now].forEach((list, side) => {
        const { stdout } = helps[side];
        const names = namesIn(
          stdout.replace(/\nArguments:\n.*?\n\n/s, '\n'),
          /^ {2}(?:-\w, )?(--[\w-]+|[a-z][\w-]+)/gm,
        );
        list.push(...names.map((name) => [...command, name].join(' ')));
      });
      const listed = helps[0].stdout.split('\nCommands:\n')[1] ?? '';
      for (const name of namesIn(listed, /^ {2}(?!help )([a-z-]+)/gm))
        await compare(...command, name);
    }
    await compare();
    expectKept(released, now, 120);
  });

  // Other tests hold each of these pages to the code.
  test.each([
    ['variable', 'docs/reference/settings.md', /\b(BELFRY_[A-Z_]+)/g, 1],
    ['metric, with its type', 'docs/operating/monitoring.md', /^\| (`belfry_\w+` \| \w+)/gm, 30],
    [
      'error code, with its status',
      'packages/protocol/src/problems.ts',
      /(\w+: \{\s+status: \d+)/g,
      40,
    ],
    ['call of the control API', 'packages/cluster/proto/control.proto', /(rpc .*\))/g, 5],
    ['exported name or type', 'dist/types/index.d.ts', /(?<=[{,] (?:type )?)(\w+)(?=,| \})/g, 10],
  ])('each released %s is still there', (_, path, pattern, least) => {
    // Releases 0.1 and 0.2 have their pages side by side.
    const flat = path.replace(/^docs\/\w+\//, 'docs/');
    const [released, now] = [join(release.folder, flat), join(root, path)].map((file) =>
      namesIn(readFileSync(file, 'utf8').replace(/ +/g, ' '), pattern),
    );
    expectKept(released, now, least);
  });

  test('its library has the same exports, with the same members', async () => {
    const script = `
      for (const [name, value] of Object.entries(await import('belfry/client'))) {
        const members = Object.getOwnPropertyNames(value.prototype ?? {});
        for (const member of ['', ...members]) console.log(name, member);
      }`;
    const listed = async (cwd) =>
      (await run(process.execPath, ['--input-type=module', '--eval', script], { cwd })).stdout;
    expectKept((await listed(release.folder)).split('\n'), (await listed(root)).split('\n'), 10);
  });

  test.each([
    ['an evaluation', () => ({ evaluation: { enabled: true } })],
    ['the production example', () => join(release.folder, 'deploy/production/belfry.yaml')],
  ])('its chart values for %s give the same objects, with the same selectors', async (_, own) => {
    const helm = new Helm();
    const released = join(release.folder, 'helm/belfry');
    const values = [join(released, 'values.yaml'), own()];
    const identitiesFrom = async (from) =>
      (await helm.render(values, { from })).map(
        ({ kind, metadata, spec }) => `${kind} ${metadata.name} ${JSON.stringify(spec?.selector)}`,
      );
    expectKept(await identitiesFrom(released), await identitiesFrom(chart), 15);
  });
});
