// npm run test:image
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { freePorts, root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { Buildah } from '../support/containers/buildah.ts';
import { imageNode, readImageConfig, readStages } from '../support/containers/dockerfile.ts';
import { chart } from '../support/containers/helm.ts';
import { pebbleOn } from '../support/machine/machine-pebble.ts';
import { Machine, shellLine } from '../support/machine/machine.ts';
import { callsOf, exampleOf } from '../support/manual.ts';
import { scratchFolder } from '../support/scratch.ts';
import { copyFolder } from '../support/belfry/templates.ts';
import { LocalEngine } from './local-engine.ts';

const buildah = new Buildah();
const config = readImageConfig();
let built;

beforeAll(async () => {
  await buildah.makeBases();
  await buildah.build('deploy/Dockerfile', '.', 'built');
  built = await buildah.open('built');
}, 1_800_000);

test('the image is on Node 24, and is not run by root', async () => {
  expect(readStages().at(-1).base).toBe('node:24-slim');
  const script = 'node --version; id -u; stat --format %u "$BELFRY_DATA_DIR"';
  expect(await buildah.run(built.container, [], ['sh', '-ec', script])).toMatch(
    /^v24\..*\n1000\n1000$/,
  );
});

test('it has the built program with its list of libraries, Bun and PostgreSQL, and nothing else', () => {
  const list = (path) => fs.readdirSync(join(built.top, config.workdir, path));
  expect(list('.')).toEqual(['LICENSE', 'bin', 'dist', 'package.json']);
  expect(list('bin')).toEqual(['belfry', 'belfry.js', 'bun', 'bun-guard.js']);
  expect(list('dist')).toContain('sbom.cdx.json');
  expect(fs.readdirSync(join(built.top, 'opt'))).toEqual(['postgresql']);
});

test.each(['node', 'bun'])('it delivers a message on %s', async (runtime) => {
  const { port, adminPort, controlPort } = await freePorts();
  const env = { RUNTIME: runtime, HOST: '127.0.0.1', PORT: port };
  Object.assign(env, { ADMIN_PORT: adminPort, CONTROL_PORT: controlPort });
  const flags = Object.entries(env).map((pair) => `--env=BELFRY_${pair.join('=')}`);
  const script = `
    belfry serve > /tmp/log & server=$!
    trap 'kill $server; wait $server; cat /tmp/log' EXIT
    until grep -qs Ready /tmp/log; do kill -0 $server; sleep 0.2; done
    belfry listen --count 0; belfry send 'From the image'; belfry listen --count 1`;
  const output = await buildah.run(built.container, flags, ['sh', '-ec', script]);
  expect(output).toMatch(/^From the image$/m);
  expect(output).toMatch(new RegExp(`"runtime":"${runtime} .*"Stopped"`, 'is'));
});

test('keys, history and what was built before stay out of the build, in any folder', async () => {
  const names = ['.env', '.env.local', 'prod.env', 'ca.pem', 'tls.key', 'AuthKey_1.p8', 'id_rsa'];
  names.push('account.json', 'belfry.backup', '.npmrc', 'deploy-key', 'cluster-token');
  const folders = ['.', 'bin', 'scripts', 'packages/cli', 'packages/cli/src/a', 'services/dav/src'];
  const unwanted = folders.flatMap((folder) => names.map((name) => join(folder, name)));
  unwanted.push('.git/config', 'dist/lib/cli.js', 'packages/cli/node_modules/a/src/b.ts');
  const wanted = ['bin/belfry.js', 'package.json', 'packages/cli/src/a/b.ts'];
  const context = scratchFolder();
  for (const path of [...unwanted, ...wanted]) {
    fs.mkdirSync(dirname(join(context, path)), { recursive: true });
    fs.writeFileSync(join(context, path), '');
  }
  fs.copyFileSync(join(root, '.dockerignore'), join(context, '.dockerignore'));
  fs.writeFileSync(join(context, 'Dockerfile'), 'FROM scratch\nCOPY . /\n');
  await buildah.build(join(context, 'Dockerfile'), context, 'context');
  const { top } = await buildah.open('context');
  expect([...unwanted, ...wanted].filter((path) => fs.existsSync(join(top, path)))).toEqual(wanted);
});

// A chroot has no processes, network or volume of its own, which the manual's commands rely on.
describe('its program, in namespaces', () => {
  const { version } = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
  const image = `belfry:${version}`;
  const plain = ['--volume', 'belfry:/var/lib/belfry', image];
  const cleanExit = { code: 0, signal: null };
  let machine, engine, container;

  /** The words after `docker run` in the manual's example that has this text. */
  async function runIn(text) {
    const calls = await callsOf(exampleOf('self-host.md', text));
    const call = calls.find(([, verb]) => verb === 'run');
    expect(call).toContain(image);
    return call.slice(2);
  }

  beforeAll(async () => {
    const top = scratchFolder();
    for (const path of [config.workdir, '/opt']) copyFolder(join(built.top, path), join(top, path));
    fs.mkdirSync(join(top, config.env.BELFRY_DATA_DIR), { recursive: true });
    machine = await Machine.create({ top, node: imageNode });
    engine = await LocalEngine.on(machine, config);
  });

  test("needs one volume, is healthy, and passes the chart's test", async () => {
    container = await engine.start(plain);
    expect(await container.exec(config.healthcheck)).toMatchObject({ code: 0 });
    const volume = engine.volume('belfry');
    expect(fs.readdirSync(volume)).toEqual(['belfry.pid', 'postgres', 'tls']);

    const script = fs.readFileSync(join(chart, 'scripts/deliver.js'), 'utf8');
    const ca = fs.readFileSync(join(volume, 'tls/ca.pem'), 'utf8');
    const env = ['env', 'BELFRY_URL=https://localhost:8443', `CA=${ca}`, 'FORWARDS={}'];
    expect(
      await container.exec([...env, 'node', '--input-type=module', '--eval', script]),
    ).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Received it.'),
    });
    expect(await container.exec(['belfry', 'listen', '--count=0'])).toMatchObject({ code: 0 });
    expect(await container.exec(['belfry', 'send', 'kept'])).toMatchObject({ code: 0 });
  });

  test("the manual's commands reach into the container", async () => {
    const [[, verb, name, ...command]] = await callsOf(
      exampleOf('self-host.md', 'docker exec belfry belfry admin'),
    );
    expect([verb, name]).toEqual(['exec', 'belfry']);
    expect(await container.exec(command)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('ready'),
    });
  });

  test("the manual's backup is quiet and private, and its restore fills a new volume", async () => {
    const cwd = scratchFolder();
    const [backUp, restore] = exampleOf('self-host.md', 'docker exec belfry belfry export').split(
      '\n',
    );
    const exec = `docker() { shift 2; ${shellLine(container.execWords)} "$@"; }`;
    expect(await run('sh', ['-c', `${exec}\n${backUp}`], { cwd })).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
    expect(fs.statSync(join(cwd, 'belfry.backup')).mode).toBe(0o100600);

    const [command, input] = restore.split(' < ');
    const { argv, options } = engine.read((await callsOf(command))[0].slice(2));
    expect(
      await run('sh', ['-c', `${shellLine(machine.words(argv, options))} < ${input}`], { cwd }),
    ).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/Imported: .*messages 1,/),
    });
  });

  test('a second container is kept out of the volume', async () => {
    expect(await engine.runToEnd([...plain, 'export'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^belfry: Another Belfry .*"docker exec"/),
    });
    expect(await container.exec(config.healthcheck)).toMatchObject({ code: 0 });
  });

  test('a new container has the data of one that was killed, though process ids repeat', async () => {
    await container.stop('SIGKILL');
    const volume = engine.volume('belfry');
    const lock = fs.readFileSync(join(volume, 'belfry.pid'), 'utf8');
    expect(lock).toMatch(/^1\n/);
    expect(fs.existsSync(join(volume, 'postgres/postmaster.pid'))).toBe(true);
    container = await engine.start(plain);
    expect((await container.exec(['belfry', 'listen', '--count=1'])).stdout).toMatch(/^kept$/m);
  });

  test('SIGTERM stops it and its PostgreSQL with no drain to wait for', async () => {
    expect(await container.stop('SIGTERM')).toEqual(cleanExit);
    expect(container.child.output).toContain('"seconds":0,"msg":"Draining"');
    expect(fs.existsSync(join(engine.volume('belfry'), 'postgres/postmaster.pid'))).toBe(false);
    expect(await machine.run(config.healthcheck)).toMatchObject({ code: 1 });
  });

  test('on Bun it serves the same volume, and its other commands work as before', async () => {
    container = await engine.start(plain, { BELFRY_RUNTIME: 'bun' });
    expect(container.child.output).toMatch(/"runtime":"Bun [\d.]+","msg":"Ready"/);
    expect(container.child.output).not.toContain('"level":"error"');
    expect(await container.exec(config.healthcheck)).toMatchObject({ code: 0 });
    expect((await container.exec(['belfry', 'admin', 'status'])).stdout).toContain('ready');
    expect(await container.exec(['belfry', 'send', 'on Bun'])).toMatchObject({ code: 0 });
    expect((await container.exec(['belfry', 'listen', '--count=1'])).stdout).toMatch(/^on Bun$/m);
    expect(await container.stop('SIGTERM')).toEqual(cleanExit);
  });

  test("the manual's command gets a certificate for the port that it publishes", async () => {
    const pebble = await pebbleOn(machine);
    container = await engine.start(await runIn('--publish 443'), pebble.env);
    await pebble.served(`push.example.org:${container.port}`);
    expect(await container.exec(config.healthcheck)).toMatchObject({ code: 0 });
    expect(fs.readdirSync(engine.volume('belfry'))).toContain('acme');
    expect(await container.stop('SIGTERM')).toEqual(cleanExit);
  });

  test("the manual's command for a proxy serves plain HTTP on the port that it publishes", async () => {
    container = await engine.start(await runIn('--publish 127.0.0.1'));
    // Not the address that the container has to itself.
    const subscribe = `http://127.0.0.2:${container.port}/subscribe`;
    expect((await machine.run(['curl', '-si', '-X', 'POST', subscribe])).stdout).toMatch(
      /^location: https:\/\/push\.example\.org\/subscription\//im,
    );
    expect(await container.stop('SIGTERM')).toEqual(cleanExit);
  });

  test('a mounted folder that root owns is named, with the remedy', async () => {
    const folder = scratchFolder();
    fs.chmodSync(folder, 0o755);
    expect(await engine.runToEnd(['--volume', `${folder}:/var/lib/belfry`, image])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(
        /^belfry: User 1000 cannot use .*"chown -R 1000 .*mounted there\.\n$/,
      ),
    });
  });
});
