import * as fs from 'node:fs';
import { join } from 'node:path';
import { belfry, BelfryNode, flagsOf, freePorts } from '../support/belfry/command.ts';
import { Child, run } from '../support/child.ts';
import { Http } from '../support/clients/http.ts';
import { install, needsRoot } from '../support/machine/machine.ts';
import { stored } from '../support/clients/monitors.ts';
import { onRelease, scratchFolder } from '../support/scratch.ts';
import { copyCertificate, copyEmptyDatabase } from '../support/belfry/templates.ts';

const user = { uid: 65_534, gid: 65_534 };
const backup = join(scratchFolder(), 'backup');
let program;

beforeAll(async () => {
  needsRoot();
  const folder = scratchFolder();
  fs.chmodSync(folder, 0o755);
  await install(folder);
  program = join(folder, 'bin/belfry.js');
});

const asUser = (args) => run(process.execPath, [program, ...args], user);
const chown = (owner, ...paths) => run('chown', ['-R', `${owner}:${owner}`, ...paths]);

async function folderOf({ uid }, { withDatabase = false, within = undefined } = {}) {
  const folder = within ? fs.mkdtempSync(join(within, 'data-')) : scratchFolder();
  if (withDatabase) copyEmptyDatabase(join(folder, 'postgres'));
  await chown(uid, folder);
  return folder;
}

/** What in a folder is not this account's. */
async function strangersIn(folder, { uid, gid } = user) {
  const others = ['!', '(', '-uid', String(uid), '-gid', String(gid), ')'];
  return (await run('find', [folder, '-ignore_readdir_race', ...others])).stdout;
}

function clientOf(dataDir) {
  return new Http({ ca: fs.readFileSync(join(dataDir, 'tls/ca.pem')) });
}

describe("a user's service", () => {
  let dataDir, ports, service, subscription;

  async function start() {
    const args = [program, 'serve', ...flagsOf({ ...ports, dataDir })];
    const child = (service = new Child(process.execPath, args, user));
    onRelease(() => child.stop());
    await child.printed(/"msg":"Ready"/);
  }

  const waiting = async () => (await stored(clientOf(dataDir), subscription.url)).texts;

  beforeAll(async () => {
    [dataDir, ports] = [await folderOf(user, { withDatabase: true }), await freePorts()];
    await start();
    const http = clientOf(dataDir);
    subscription = await http.subscribe({ node: { origin: `https://localhost:${ports.port}` } });
    await http.send(subscription.push, 'kept', { ttl: '3600' });
  });

  test('goes on while root exports it, sends to it, and is refused a second start', async () => {
    const place = ['--data-dir', dataDir];
    const [exported, sent, migrated] = await Promise.all([
      belfry(['export', backup, ...place]),
      belfry(['listen', '--count=0', `--port=${ports.port}`, ...place]),
      belfry(['migrate', ...place]),
    ]);
    expect([exported.code, sent.code]).toEqual([0, 0]);
    expect(migrated.stderr).toContain(`Another Belfry (process ${service.pid})`);
    expect(fs.readdirSync(dataDir)).toContain('client');
    expect(await strangersIn(dataDir)).toBe('');
    expect(await waiting()).toEqual(['kept']);
  });

  test('keeps its folder when root exports, migrates and imports while it is stopped', async () => {
    await service.stop();
    for (const [args, code] of [
      [['export', backup], 0],
      [['migrate'], 0],
      [['import', backup], 1],
    ]) {
      expect(await belfry([...args, '--data-dir', dataDir])).toMatchObject({ code });
      expect(await strangersIn(dataDir)).toBe('');
    }
    expect(fs.statSync(backup)).toMatchObject({ uid: 0, mode: 0o100600 });
  });

  test('says how to mend a folder that root has taken, and root gives it back', async () => {
    // As release 0.1 left it, had root been killed there.
    await chown(65_525, join(dataDir, 'postgres'));
    await chown(0, join(dataDir, 'tls'));
    fs.writeFileSync(join(dataDir, 'belfry.pid'), '1\n', { mode: 0o600 });
    for (const args of [['serve', ...flagsOf(ports)], ['migrate'], ['export']]) {
      expect((await asUser([...args, '--data-dir', dataDir])).stderr).toMatch(
        new RegExp(`^belfry: User 65534 cannot use .* "chown -R 65534 ${dataDir}" as root\\.\n$`),
      );
    }
    expect(await belfry(['export', backup, '--data-dir', dataDir])).toMatchObject({ code: 0 });
    expect(await strangersIn(dataDir)).toBe('');
    await start();
    expect(await waiting()).toEqual(['kept']);
  });

  test('starts on an empty folder of its own into which root has imported', async () => {
    await service.stop();
    const restored = await folderOf(user);
    expect(await belfry(['import', backup, '--data-dir', restored])).toMatchObject({ code: 0 });
    expect(await strangersIn(restored)).toBe('');
    dataDir = restored;
    await start();
    expect(await waiting()).toEqual(['kept']);
    await service.stop();
  });
});

test('root serves as a user who has no name, in a new folder that only root can reach', async () => {
  const nameless = { uid: 54_321, gid: 54_321 };
  const dataDir = join(await folderOf(nameless, { within: scratchFolder() }), 'state/belfry');
  const node = await new BelfryNode([], { ...(await freePorts()), dataDir }).start();
  const http = clientOf(dataDir);
  expect((await http.send((await http.subscribe({ node })).push)).status).toBe(201);
  expect(fs.readdirSync(dataDir)).toEqual(['belfry.pid', 'postgres', 'tls']);
  expect(await strangersIn(join(dataDir, '..'), nameless)).toBe('');
  expect(await node.stop()).toEqual({ code: 0, signal: null });
});

test("root still reads a key that is root's alone", async () => {
  const secret = scratchFolder();
  const dataDir = await folderOf(user, { withDatabase: true });
  const settings = { ...(await freePorts()), ...(await copyCertificate(secret)), dataDir };
  const node = await new BelfryNode([], settings).start();
  expect((await clientOf(secret).subscribe({ node })).push).toContain('/push/');
  await node.stop();
  expect(await strangersIn(dataDir)).toBe('');
});

test("a folder of root's keeps its database under an id of its own", async () => {
  const dataDir = scratchFolder();
  copyEmptyDatabase(join(dataDir, 'postgres'));
  expect(await belfry(['migrate', '--data-dir', dataDir])).toMatchObject({ code: 0 });
  expect(fs.statSync(dataDir).uid).toBe(0);
  expect(await strangersIn(join(dataDir, 'postgres'), { uid: 65_525, gid: 65_525 })).toBe('');
});

test("a folder of root's that is open to a user keeps that user's database", async () => {
  const dataDir = await folderOf(user, { withDatabase: true });
  fs.chownSync(dataDir, 0, user.gid);
  fs.chmodSync(dataDir, 0o770);
  expect(await belfry(['migrate', '--data-dir', dataDir])).toMatchObject({ code: 0 });
  expect(await strangersIn(dataDir)).toBe(`${dataDir}\n`);
});

describe("links in a user's folder", () => {
  const elsewhere = scratchFolder();
  const listing = async () =>
    (await run('find', [elsewhere, '-printf', '%p %U %G %m %s\n'])).stdout;

  beforeAll(() => {
    fs.chmodSync(elsewhere, 0o755);
    fs.writeFileSync(join(elsewhere, 'PG_VERSION'), '18\n');
    fs.writeFileSync(join(elsewhere, 'postmaster.pid'), '1\n');
    fs.writeFileSync(join(elsewhere, 'private'), 'for root alone', { mode: 0o600 });
  });

  test.each([
    ['postgres', '.', false],
    ['tls', '.', false],
    ['postgres/PG_VERSION', 'private', true],
  ])('%s lends the user no right of root', async (name, target, withDatabase) => {
    const dataDir = await folderOf(user, { withDatabase });
    fs.rmSync(join(dataDir, name), { force: true });
    fs.symlinkSync(join(elsewhere, target), join(dataDir, name));
    const before = await listing();
    const { code, stderr } = await belfry([
      'serve',
      ...flagsOf({ ...(await freePorts()), dataDir }),
    ]);
    expect([code, stderr]).toEqual([1, expect.not.stringContaining('for root alone')]);
    expect(await listing()).toBe(before);
  });

  test('are not followed when the folder is given back', async () => {
    const dataDir = await folderOf(user, { withDatabase: true });
    await chown(65_525, join(dataDir, 'postgres'));
    fs.symlinkSync(elsewhere, join(dataDir, 'postgres/soft'));
    fs.linkSync(join(elsewhere, 'private'), join(dataDir, 'postgres/hard'));
    const before = await listing();
    expect(await belfry(['migrate', '--data-dir', dataDir])).toMatchObject({ code: 0 });
    expect(await listing()).toBe(before);
  });
});
