import * as fs from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { readUnit } from '../support/machine/local-systemd.ts';
import { install, Machine } from '../support/machine/machine.ts';
import { pebbleOn } from '../support/machine/machine-pebble.ts';
import { exampleOf } from '../support/manual.ts';

const units = join(root, 'deploy/systemd');
const backup = '/var/lib/belfry-backup/belfry.backup';
const quiet = { code: 0, stdout: '', stderr: '' };

test('systemd finds no fault in the units', async () => {
  const files = fs.readdirSync(units).map((name) => join(units, name));
  expect(await run('systemd-analyze', ['verify', '--man=no', ...files])).toEqual(quiet);
});

test.each(['belfry.service', 'belfry-backup.service'])(
  'systemd rates %s at 2 or less',
  async (name) => {
    const args = ['security', '--offline=true', '--threshold=20', join(units, name)];
    expect(await run('systemd-analyze', args)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Overall exposure level'),
    });
  },
);

describe("the manual's service", () => {
  let machine, pebble, service;
  const read = (path) => fs.readFileSync(machine.path(path));

  /** Runs an example as root, and returns what it asked of systemd, for the test to carry out. */
  async function follow(example) {
    const standIns = [
      'sudo() { "$@"; }',
      'npm() { test "$*" = "root --global" && echo /usr/local/lib/node_modules; }',
      'systemctl() { echo "systemctl $*"; }',
    ];
    const { code, stdout, stderr } = await machine.run([
      'sh',
      '-ec',
      [...standIns, example].join('\n'),
    ]);
    if (code !== 0) throw new Error(stderr);
    return stdout.match(/(?<=^systemctl ).*/gm);
  }

  async function start() {
    const { argv, options } = await readUnit(machine, 'belfry.service');
    service = machine.start(argv, options);
    await service.printed(/"msg":"Ready"/);
  }

  async function backUp() {
    const { argv, options } = await readUnit(machine, 'belfry-backup.service');
    return machine.run(argv, options);
  }

  function client(...args) {
    const trust = [`--ca=${pebble.rootPath}`, '--data-dir=/tmp/client'];
    return machine.run(['belfry', ...args, '--url=https://push.example.org', ...trust]);
  }

  beforeAll(async () => {
    machine = await Machine.create();
    pebble = await pebbleOn(machine);
    await install(machine.path('/local/lib/node_modules/belfry'));
    fs.symlinkSync('../lib/node_modules/belfry/bin/belfry.js', machine.path('/local/bin/belfry'));
  });

  test('is set up from the package, and serves on 443 in its sandbox', async () => {
    expect(await follow(exampleOf('self-host.md', 'useradd'))).toEqual(['enable --now belfry']);
    expect(fs.statSync(machine.path('/etc/belfry.env')).mode & 0o077).toBe(0);
    const lines = Object.entries(pebble.env).map((pair) => `${pair.join('=')}\n`);
    machine.write('/etc/belfry.env', lines.join(''), { flag: 'a' });
    await start();
    await pebble.served('push.example.org');
    const status = fs.readFileSync(`/proc/${service.pid}/status`, 'utf8');
    expect(status).toMatch(/^Uid:\t[1-9][^]*^CapEff:\t0+400$[^]*^Seccomp:\t2$/m);
    expect(await client('listen', '--count=0')).toMatchObject({ code: 0 });
    expect(await client('send', 'kept')).toMatchObject({ code: 0 });
  });

  test('goes on after a reload', async () => {
    const { unit } = await readUnit(machine, 'belfry.service');
    const env = { MAINPID: service.pid };
    expect(await machine.run(['sh', '-c', unit.ExecReload], { env })).toEqual(quiet);
    await service.printed(/"msg":"Reloaded"/);
    expect(await client('listen', '--count=0')).toMatchObject({ code: 0 });
  });

  test('is backed up while it runs, by the timer or by cron, quietly and privately', async () => {
    expect(await follow(exampleOf('self-host.md', 'belfry-backup.timer'))).toEqual([
      'enable --now belfry-backup.timer',
    ]);
    expect(await backUp()).toEqual(quiet);
    expect(fs.statSync(machine.path(backup)).mode).toBe(0o100600);

    const [, path, line] = /^PATH=(.*)\n(?:\S+ ){5}root (.*)\n$/.exec(
      exampleOf('self-host.md', '* * *'),
    );
    fs.mkdirSync(machine.path('/var/backups'));
    expect(await machine.run(['sh', '-c', line], { env: { PATH: path } })).toEqual(quiet);
    expect(fs.statSync(machine.path('/var/backups/belfry.backup')).mode).toBe(0o100600);
  });

  test('keeps its last backup when the next does not fit, and says why', async () => {
    const before = read(backup);
    const { argv, options } = await readUnit(machine, 'belfry-backup.service');
    const limited = ['sh', '-c', 'trap "" XFSZ; exec prlimit --fsize=100 "$@"', '-', ...argv];
    expect(await machine.run(limited, options)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^belfry: .*file too large/),
    });
    expect(read(backup)).toEqual(before);
    expect(fs.readdirSync(machine.path('/var/lib/belfry-backup'))).toEqual(['belfry.backup']);
  });

  test('stops PostgreSQL itself, and is backed up while it is stopped', async () => {
    const { unit } = await readUnit(machine, 'belfry.service');
    expect(unit.KillMode).toBe('mixed');
    expect(await service.stop('SIGTERM')).toEqual({ code: 0, signal: null });
    expect(service.output).not.toContain('"level":"error"');
    expect(fs.existsSync(machine.path('/var/lib/belfry/postgres/postmaster.pid'))).toBe(false);
    expect(await backUp()).toEqual(quiet);
  });

  test('keeps its files when root orders a certificate in its folder', async () => {
    const { uid, options } = await readUnit(machine, 'belfry.service');
    fs.rmSync(machine.path('/var/lib/belfry/acme'), { recursive: true });
    const byHand = machine.start(['belfry', 'serve'], { env: options.env });
    await byHand.printed(/Using a new certificate/);
    await byHand.printed(/"msg":"Ready"/);
    expect(await byHand.stop()).toEqual({ code: 0, signal: null });
    expect(fs.readdirSync(machine.path('/var/lib/belfry'))).toContain('acme');
    expect(await machine.run(['find', '/var/lib/belfry', '!', '-uid', uid])).toEqual(quiet);
  });

  test('is restored by root, and delivers what was waiting', async () => {
    expect(await follow(exampleOf('self-host.md', 'sudo belfry import'))).toEqual([
      'stop belfry',
      'start belfry',
    ]);
    await start();
    expect(await client('listen', '--count=1')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^kept$/m),
    });
  });
});
