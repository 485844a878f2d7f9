import * as fs from 'node:fs';
import { join } from 'node:path';
import { freePorts, root } from '../support/belfry/command.ts';
import { Child, run } from '../support/child.ts';
import { freePort, onRelease, scratchFolder } from '../support/scratch.ts';

/* These install from the npm registry, as a user does, into folders outside the checkout. */

const installLimitMs = 600_000;

/** Without what npm puts into the environment: its settings, and the checkout's programs. */
async function newcomer() {
  const { port, adminPort, controlPort } = await freePorts();
  const inherited = Object.keys(process.env).filter((name) =>
    /^npm_(?!config_(registry|cache))/.test(name),
  );
  return {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    PATH: process.env.PATH.split(':')
      .filter((folder) => !folder.includes('node_modules'))
      .join(':'),
    npm_config_prefer_offline: 'true',
    // None of these changes what is installed.
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_update_notifier: 'false',
    XDG_STATE_HOME: scratchFolder(),
    BELFRY_PORT: String(port),
    BELFRY_ADMIN_PORT: String(adminPort),
    BELFRY_CONTROL_PORT: String(controlPort),
  };
}

function installFolder() {
  const folder = scratchFolder();
  // Or else, as root, PostgreSQL would run from a copy that an earlier installation has made.
  fs.chmodSync(folder, 0o755);
  return folder;
}

async function must(command, options) {
  const { code, stdout, stderr } = await run('sh', ['-ec', command], options);
  if (code !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Runs three commands as if in three terminals, and ends the first with Ctrl-C. */
async function expectFirstMessage([serve, listen, send], cwd) {
  const options = { cwd, env: await newcomer(), detached: true };
  function terminal(command) {
    const child = new Child('sh', ['-c', command], options);
    const interrupt = () => (child.ended || process.kill(-child.pid, 'SIGINT'), child.exited);
    onRelease(interrupt);
    return Object.assign(child, { interrupt });
  }

  const server = terminal(serve);
  await server.printed(/Belfry is running at https:\/\/localhost:\d+/, installLimitMs);
  const device = terminal(listen);
  await device.printed(/"endpoint":/);
  expect(await must(send, options)).toMatch(/delivered/i);
  await device.printed(/^Hello$/m);

  const data = join(options.env.XDG_STATE_HOME, 'belfry/postgres');
  const startedAs = fs.readFileSync(join(data, 'postmaster.opts'), 'utf8');
  expect(startedAs).toContain(join(cwd, 'node_modules'));

  await device.interrupt();
  await server.interrupt();
  expect(server.stdout).toContain('"msg":"Stopped"');
  expect(fs.existsSync(join(data, 'postmaster.pid'))).toBe(false);
}

async function expectInstallWorks(argument) {
  const cwd = installFolder();
  fs.writeFileSync(join(cwd, 'package.json'), '{"type":"module"}');
  await must(`npm install ${argument}`, { cwd, env: await newcomer() });
  const belfry = 'node_modules/.bin/belfry';
  await expectFirstMessage(
    [`${belfry} serve`, `${belfry} listen`, `${belfry} send --receipt Hello`],
    cwd,
  );

  fs.writeFileSync(
    join(cwd, 'user.ts'),
    `import { generateVapidKeys } from 'belfry/client';
    const key: string = generateVapidKeys().publicKey;
    // @ts-expect-error The types are real, so this is refused.
    generateVapidKeys().nothing;
    console.log(key.length);`,
  );
  const compile = `"${root}node_modules/.bin/tsc" user.ts --strict --module nodenext --skipDefaultLibCheck`;
  expect(await must(`${compile} && node user.js`, { cwd })).toBe('87\n');
}

/** A repository of the checkout's files as they are now, committed or not. */
let repository, clone;
beforeAll(async () => {
  [repository, clone] = [scratchFolder(), installFolder()];
  const git = `git --git-dir="${repository}/.git" --work-tree="${root}" -c user.name=Test -c user.email=test@example.org`;
  await must(`git init -q "${repository}" && ${git} add -A && ${git} commit -qm Copy`, {
    cwd: root,
  });
  await must(`git clone -q "${repository}" "${clone}"`);
});

/** Does the work when it is first asked for, so that tests which run side by side share it. */
function shared(work) {
  let result;
  return () => (result ??= work());
}

function commandsUnder(heading) {
  const sections = fs.readFileSync(join(clone, 'README.md'), 'utf8').split('\n## ');
  const blocks = sections.find((one) => one.startsWith(heading)).matchAll(/```sh\n([^`]*)```/g);
  return [...blocks].flatMap(([, block]) => block.trim().split('\n'));
}

async function followReadme() {
  // The one command left out is the one that runs the other tests.
  const others = commandsUnder('Try it').filter((command) => !command.startsWith('npm test'));
  expect(others).toHaveLength(3);
  await expectFirstMessage(others, clone);
}

const expectReadmeWorks = shared(followReadme);

const pack = shared(async () => {
  // The README needs the clone fresh, and leaves it built.
  await expectReadmeWorks();
  const name = await must('npm pack --silent', { cwd: clone, env: await newcomer() });
  return join(clone, name.trim());
});

const expectTarballWorks = shared(async () =>
  expectInstallWorks(`--ignore-scripts "${await pack()}"`),
);

// It takes about as long as all the others together.
test.concurrent(
  'a git URL installs, and works',
  () => expectInstallWorks(`"git+file://${repository}"`),
  installLimitMs,
);

test.concurrent(
  "the README's commands deliver a first message from a fresh clone",
  () => expectReadmeWorks(),
  installLimitMs,
);

test.concurrent(
  'the tarball holds what the product needs, and no test or source',
  async () => {
    const files = (await must(`tar tzf "${await pack()}"`)).trim().split('\n');
    expect(files).toEqual(
      expect.arrayContaining(
        [
          'migrations/001.do.tables.sql',
          'proto/control.proto',
          'types/index.d.ts',
          'LICENSES.txt',
          'sbom.cdx.json',
        ].map((name) => `package/dist/${name}`),
      ),
    );
    expect(files.filter((name) => name.startsWith('package/dist/console/')).length).toBeGreaterThan(
      0,
    );
    const isProduct = (name) =>
      /^package\/(dist\/|bin\/|package.json|README.md|LICENSE)/.test(name);
    expect(files.filter((name) => !isProduct(name)).sort()).toEqual(
      ['belfry-backup.service', 'belfry-backup.timer', 'belfry.service'].map(
        (name) => `package/deploy/systemd/${name}`,
      ),
    );
    expect(files.filter((name) => /test|(?<!\.d)\.ts$/.test(name))).toEqual([]);
  },
  installLimitMs,
);

test.concurrent(
  'the tarball installs with --ignore-scripts, and works',
  () => expectTarballWorks(),
  installLimitMs,
);

test.concurrent(
  "the README's commands for a server install it, and invite a device",
  async () => {
    // It packs again, and so waits for the test that reads the first tarball.
    await expectTarballWorks();
    const [install, serve, invite, devices] = commandsUnder('Run your own');
    const prefix = installFolder();
    const env = await newcomer();
    Object.assign(env, {
      npm_config_prefix: prefix,
      PATH: `${prefix}/bin:${env.PATH}`,
      BELFRY_HOST: '127.0.0.1',
      BELFRY_CONTROL_URL: `127.0.0.1:${env.BELFRY_CONTROL_PORT}`,
      // No CA is here. tests/self-host has the ones that answer.
      BELFRY_ACME_DIRECTORY: `https://127.0.0.1:${await freePort()}/directory`,
    });
    await must(install, { cwd: clone, env });
    const server = new Child('sh', ['-c', `exec ${serve}`], { env });
    onRelease(() => server.stop());
    await server.printed(/"msg":"Ready"/);
    expect(await must(invite, { env })).toMatch(/https:\/\/push\.example\.org:\d+\/\?token=/);
    expect(await must(devices, { env })).toContain('0 of 0 devices.');
    expect(await server.stop()).toEqual({ code: 0, signal: null });
  },
  installLimitMs,
);
