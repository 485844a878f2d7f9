import * as fs from 'node:fs';
import { join } from 'node:path';
import { packagedBinaries } from '../../packages/embedded-postgres/src/binaries.ts';
import { majorVersion } from '../../packages/embedded-postgres/src/installed-build.ts';
import { belfry, BelfryNode, bin, flagsOf, freePorts } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { at, Http } from '../support/clients/http.ts';
import { install, needsRoot } from '../support/machine/machine.ts';
import { stored } from '../support/clients/monitors.ts';
import { postgresDir } from '../support/database/postgres.ts';
import { scratchFolder } from '../support/scratch.ts';
import { copyFolder } from '../support/belfry/templates.ts';
import { fixtures } from '../upgrade/fixture.ts';

const backup = join(fixtures, '0.1.0.backup');
const settingsOf = { installed: { postgresDir }, packaged: { postgresDir: undefined } };

beforeAll(needsRoot);

/** The program that last ran on a data folder, as PostgreSQL itself has noted it. */
function serverOf(dataDir) {
  return fs.readFileSync(join(dataDir, 'postgres/postmaster.opts'), 'utf8').split(' ')[0];
}

function openFolder() {
  const folder = scratchFolder();
  fs.chmodSync(folder, 0o755);
  return folder;
}

/** A folder whose `bin` has these programs, each the same shell script. */
function folderWith(programs, script = '') {
  const folder = openFolder();
  fs.mkdirSync(join(folder, 'bin'));
  for (const name of programs)
    fs.writeFileSync(join(folder, 'bin', name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return folder;
}

test('the packaged build has the major version that is asked of an installed one', () => {
  expect(packagedBinaries().version.split('.')[0]).toBe(majorVersion);
});

test.each([
  ['packaged', 'installed'],
  ['installed', 'packaged'],
])('what the %s build made of the data of 0.1.0, the %s one opens', async (first, second) => {
  const dataDir = scratchFolder();
  const flags = flagsOf({ dataDir, ...settingsOf[first] });
  expect(await belfry(['import', backup, ...flags])).toMatchObject({ code: 0 });
  const ports = await freePorts();
  const known = JSON.parse(fs.readFileSync(join(fixtures, '0.1.0.json'), 'utf8'));

  async function serve(build) {
    const node = await new BelfryNode([], { dataDir, ...ports, ...settingsOf[build] }).start();
    const line = node.log.split('\n').find((one) => one.includes('Starting the embedded'));
    const logged = JSON.parse(line);
    expect(logged).toMatchObject({ build, version: expect.stringMatching(/^18\.\d/) });
    expect(serverOf(dataDir)).toBe(join(logged.folder, 'bin/postgres'));
    expect(logged.folder === postgresDir).toBe(build === 'installed');
    return [node, new Http({ ca: fs.readFileSync(join(dataDir, 'tls/ca.pem')) })];
  }

  let [node, http] = await serve(second);
  const [push, url] = [known.http.plain.push, known.http.plain.url].map((one) => at(node, one));
  expect((await http.send(push, 'kept', { ttl: '600' })).status).toBe(201);
  // So that one build also replays the other's log.
  await node.stop('SIGKILL');
  process.kill(
    Number.parseInt(fs.readFileSync(join(dataDir, 'postgres/postmaster.pid'), 'utf8')),
    'SIGQUIT',
  );
  [node, http] = await serve(first);
  expect((await stored(http, url)).texts).toContain('kept');
  await node.stop();
});

test('with the setting, an installation needs no packaged build', async () => {
  const [folder, dataDir] = [openFolder(), scratchFolder()];
  await install(folder);
  fs.rmSync(join(folder, 'node_modules'), { recursive: true });
  const command = (args, env) =>
    run(process.execPath, [join(folder, 'bin/belfry.js'), ...args, '--data-dir', dataDir], {
      env: { NODE_PATH: '', ...env },
    });
  expect(await command(['migrate'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/is not installed\)\. Give --postgres-dir/),
  });
  for (const args of [['import', backup], ['migrate'], ['export', join(folder, 'backup')]]) {
    const env = { BELFRY_POSTGRES_DIR: join(postgresDir, 'bin/') };
    expect(await command(args, env)).toMatchObject({ code: 0 });
    expect(serverOf(dataDir)).toBe(join(postgresDir, 'bin/postgres'));
  }
});

test('an upgrade of the installed files does not break the server that runs', async () => {
  const copy = join(openFolder(), 'postgresql');
  copyFolder(postgresDir, copy);
  const deployment = await deploy('single', { postgresDir: copy });
  const library = join(copy, 'lib/plpgsql.so');
  fs.rmSync(library);
  fs.writeFileSync(library, 'Not for this server');
  await expect(deployment.sql('do $$ begin end $$')).resolves.toEqual([]);
  await deployment.stop();
});

describe("where Debian's folder is", () => {
  /** Runs `migrate` where /usr/lib/postgresql/18 is `folder`, and returns the server that ran. */
  async function serverWith(folder, settings = {}) {
    const [layer, dataDir] = [openFolder(), scratchFolder()];
    fs.mkdirSync(join(layer, 'postgresql'));
    fs.symlinkSync(folder, join(layer, 'postgresql/18'));
    const script = `mount -t overlay -o lowerdir=${layer}:/usr/lib overlay /usr/lib; exec "$@"`;
    const migrate = [process.execPath, bin, 'migrate', ...flagsOf({ dataDir, ...settings })];
    const result = await run('unshare', ['--mount', 'sh', '-ec', script, 'sh', ...migrate]);
    expect(result).toMatchObject({ code: 0, stderr: '' });
    return serverOf(dataDir);
  }

  test('its server is preferred to the packaged one', async () => {
    expect(await serverWith(postgresDir)).toBe(join(postgresDir, 'bin/postgres'));
  });

  test('the setting comes first', async () => {
    const broken = folderWith(['postgres', 'initdb'], 'exit 1');
    expect(await serverWith(broken, { postgresDir })).toBe(join(postgresDir, 'bin/postgres'));
  });

  test('its client alone changes nothing', async () => {
    expect(await serverWith(folderWith(['psql']))).toMatch(
      /embedded-postgres|\/var\/cache\/belfry\//,
    );
  });
});

describe('a folder that cannot serve is refused, and no database is made', () => {
  const server = (script) => folderWith(['postgres', 'initdb'], script);
  function closed() {
    const folder = server('echo "postgres (PostgreSQL) 18.6"');
    fs.chmodSync(folder, 0o700);
    return folder;
  }

  test.each([
    ['none', () => '/nowhere', /\/nowhere\/bin does not have the programs postgres and initdb/],
    ['no initdb', () => folderWith(['postgres']), /does not have the programs/],
    [
      'another major version',
      () => server('echo "postgres (PostgreSQL) 15.18 (Debian 15.18-0+deb12u1)"'),
      /has PostgreSQL 15\.18, but the embedded database needs PostgreSQL 18/,
    ],
    ['a missing library', () => server('echo no libicu >&2; exit 127'), /cannot run .*no libicu/],
    ["root's alone", closed, /User 65525, who runs the database, cannot run .*EACCES/],
  ])('%s', async (_, folderOf, cause) => {
    const dataDir = join(scratchFolder(), 'data');
    const flags = flagsOf({ ...(await freePorts()), dataDir, postgresDir: folderOf() });
    const { code, stderr } = await belfry(['serve', ...flags]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^belfry: .*--postgres-dir.*\n$/)]);
    expect(stderr).toMatch(cause);
    expect(fs.existsSync(join(dataDir, 'postgres'))).toBe(false);
  });
});
