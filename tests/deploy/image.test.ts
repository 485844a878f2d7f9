import * as fs from 'node:fs';
import { delimiter, dirname, join, relative, resolve } from 'node:path';
import dockerignore from '@balena/dockerignore';
import { freePorts, root } from '../support/belfry.ts';
import { Child, run } from '../support/child.ts';
import { imagePath, readImageConfig, readStages } from '../support/dockerfile.ts';
import { chart } from '../support/helm.ts';
import { Postgres } from '../support/postgres.ts';
import { scratchFolder } from '../support/scratch.ts';

const ignore = dockerignore().add(fs.readFileSync(join(root, '.dockerignore'), 'utf8'));
const stages = readStages();
const config = readImageConfig();

/** Does what the steps of a stage say, with a new folder as its root. `built` has the others. */
async function replay({ steps }, built) {
  const top = scratchFolder();
  let workdir = '/';
  for (const { keyword, flags, text } of steps) {
    if (keyword === 'WORKDIR') {
      workdir = text;
      fs.mkdirSync(join(top, workdir), { recursive: true });
    } else if (keyword === 'COPY') {
      const sources = text.split(' ');
      const target = sources.pop();
      for (const source of sources) {
        const to = join(top, resolve(workdir, target), target.endsWith('/') ? source : '');
        await copy(flags.from && (await built[flags.from]), source, to);
      }
    } else if (keyword === 'RUN') {
      // Setting up this clone has left every package in the caches.
      const options = {
        cwd: join(top, workdir),
        env: { PATH: imagePath, npm_config_prefer_offline: 'true' },
      };
      const { code, stdout, stderr } = await run('sh', ['-c', text], options);
      if (code !== 0) throw new Error(`RUN ${text}\n${stdout}${stderr}`);
    } else if (!/^(ENV|USER|EXPOSE|HEALTHCHECK|ENTRYPOINT|CMD)$/.test(keyword)) {
      throw new Error(`This replay does not know ${keyword}`);
    }
  }
  return top;
}

function copy(stage, source, to) {
  if (stage) {
    // Moved, so that a link back into the stage is as broken as it would be in the image.
    fs.mkdirSync(dirname(to), { recursive: true });
    return fs.promises.rename(join(stage, source), to);
  }
  const filter = (path) => resolve(path) === resolve(root) || !ignore.ignores(relative(root, path));
  return fs.promises.cp(join(root, source), to, { recursive: true, filter });
}

test('every stage is on Node 24, as the replay is, and the last is not run by root', async () => {
  const { stdout } = await run('node', ['--version'], { env: { PATH: imagePath } });
  expect(stdout).toMatch(/^v24\./);
  expect(stages.map(({ base }) => base)).toEqual(Array(2).fill('node:24-slim'));
  expect(config.user).toMatch(/^[1-9]\d*:[1-9]\d*$/);
  const state = stages.at(-1).steps.find(({ text }) => text.endsWith(config.env.BELFRY_DATA_DIR));
  expect(state.flags.chown).toBe(config.user);
});

test('keys, history and what was built before stay out of the build', () => {
  const paths = ['.env', '.git/config', 'ca.pem', 'dist/lib/cli.js', 'packages/cli/node_modules/x'];
  expect(ignore.filter(paths)).toEqual([]);
});

describe("the Dockerfile's steps, replayed", () => {
  let app;
  let options;
  let postgres;

  beforeAll(async () => {
    // As in BuildKit, a stage waits only for those that it copies from.
    const built = {};
    for (const stage of stages.slice(0, -1)) built[stage.name] = replay(stage, built);
    [postgres] = await Promise.all([Postgres.start(), ...Object.values(built)]);
    const top = await replay(stages.at(-1), built);
    app = join(top, config.workdir);
    const env = Object.entries(config.env).map(([name, value]) => [
      name,
      value
        .replace(/^\//, `${top}/`)
        .replace(':$PATH', delimiter + imagePath)
        .replace('0.0.0.0', '127.0.0.1'),
    ]);
    options = { cwd: app, env: Object.fromEntries(env) };
  }, 400_000);

  test('leave the built program, and nothing else', () => {
    expect(fs.readdirSync(app)).toEqual(['LICENSE', 'bin', 'dist', 'package.json']);
  });

  test('give a program that says what it needs', async () => {
    const ports = ['--port=0', '--admin-port=0', '--control-port=0'];
    const [program, ...args] = [...config.entrypoint, ...config.cmd, ...ports];
    const { code, stderr } = await run(program, args, options);
    expect([code, stderr]).toEqual([1, expect.stringContaining('Give --database-url.')]);
  });

  test("give a service that is healthy, passes the chart's test, and ends on SIGTERM", async () => {
    const { port, adminPort, controlPort } = await freePorts();
    const env = {
      ...options.env,
      BELFRY_DATABASE_URL: postgres.url,
      BELFRY_PORT: String(port),
      BELFRY_ADMIN_PORT: String(adminPort),
      BELFRY_CONTROL_PORT: String(controlPort),
    };
    const exec = ([program, ...args], more = {}) =>
      run(program, args, { cwd: app, env: { ...env, ...more } });
    const [program, ...args] = [...config.entrypoint, ...config.cmd];
    const service = new Child(program, args, { cwd: app, env });
    await service.printed(/"msg":"Ready"/);
    expect(await exec(config.healthcheck)).toMatchObject({ code: 0 });

    const script = fs.readFileSync(join(chart, 'scripts/deliver.js'), 'utf8');
    const delivered = await exec(['node', '--input-type=module', '--eval', script], {
      BELFRY_URL: `https://localhost:${port}`,
      CA: fs.readFileSync(join(env.BELFRY_DATA_DIR, 'tls/ca.pem'), 'utf8'),
      FORWARDS: '{}',
    });
    expect(delivered).toMatchObject({ code: 0, stdout: expect.stringContaining('Received it.') });

    expect(await service.stop('SIGTERM')).toEqual({ code: 0, signal: null });
    expect(await exec(config.healthcheck)).toMatchObject({ code: 1 });
  });
});
