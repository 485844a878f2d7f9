import * as fs from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { install } from '../support/machine/machine.ts';
import { pebbleOn } from '../support/machine/machine-pebble.ts';
import { exampleOf } from '../support/manual.ts';
import { until } from '../support/wait.ts';
import { BootedMachine } from './booted.ts';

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

describe("the manual's service, under a real systemd", () => {
  let machine, pebble;
  const read = (path) => fs.readFileSync(machine.path(path));

  /** Runs a script as root, on a machine that has neither sudo nor npm. */
  async function shell(script, env = undefined) {
    const standIns = [
      'sudo() { "$@"; }',
      'npm() { test "$*" = "root --global" && echo /usr/local/lib/node_modules; }',
    ];
    const result = await machine.run(['sh', '-ec', [...standIns, script].join('\n')], { env });
    if (result.code === 0) return result.stdout.trim();
    throw new Error(result.stderr + (await machine.run(['journalctl', '--lines=40'])).stdout);
  }

  const shown = (property, unit = 'belfry') =>
    shell(`systemctl show --value --property ${property} ${unit}`);
  const logOf = async (unit) =>
    shell(
      `journalctl --sync; journalctl -o cat _SYSTEMD_INVOCATION_ID=${await shown('InvocationID', unit)}`,
    );

  function client(...args) {
    const trust = [`--ca=${pebble.rootPath}`, '--data-dir=/root/client'];
    return machine.run(['belfry', ...args, '--url=https://push.example.org', ...trust]);
  }

  beforeAll(async () => {
    machine = await BootedMachine.create();
    pebble = await pebbleOn(machine);
    await install(machine.path('/usr/local/lib/node_modules/belfry'));
    fs.symlinkSync(
      '../lib/node_modules/belfry/bin/belfry.js',
      machine.path('/usr/local/bin/belfry'),
    );
    // Before the first start, so that no CA but the test's own is ever asked.
    const variables = Object.entries(pebble.env).map((pair) => `Environment=${pair.join('=')}\n`);
    machine.write(
      '/etc/systemd/system/belfry.service.d/ca.conf',
      `[Service]\n${variables.join('')}`,
    );
  }, 900_000);

  test('is set up from the package, and serves on 443 in its sandbox', async () => {
    await shell(
      `${exampleOf('self-host.md', 'useradd')}\ncurl --fail http://127.0.0.1:9464/readyz`,
    );
    expect(fs.statSync(machine.path('/etc/belfry.env')).mode & 0o077).toBe(0);
    await pebble.served('push.example.org');
    const status = await shell(`cat /proc/${await shown('MainPID')}/status`);
    expect(status).toMatch(/^Uid:\t[1-9][^]*^CapEff:\t0+400$[^]*^Seccomp:\t2$/m);
    expect(await client('listen', '--count=0')).toMatchObject({ code: 0 });
    expect(await client('send', 'kept')).toMatchObject({ code: 0 });
  });

  test('takes a reload at once after its start, on a machine with no kill program', async () => {
    expect(fs.existsSync(machine.path('/usr/bin/kill'))).toBe(false);
    await shell('systemctl restart belfry; systemctl reload belfry');
    await until(async () => (await logOf('belfry')).includes('"msg":"Reloaded"'), 'the reload');
    expect([await shown('ActiveState'), await shown('NRestarts')]).toEqual(['active', '0']);
  });

  test('is backed up while it runs, by the timer or by cron, quietly and privately', async () => {
    await shell(
      `${exampleOf('self-host.md', 'belfry-backup.timer')}\nsystemctl start belfry-backup`,
    );
    expect(await shown('ActiveState', 'belfry-backup.timer')).toBe('active');
    expect(await shell('journalctl --quiet _SYSTEMD_UNIT=belfry-backup.service')).toBe('');
    expect(fs.statSync(machine.path(backup)).mode).toBe(0o100600);

    const [, path, line] = /^PATH=(.*)\n(?:\S+ ){5}root (.*)\n$/.exec(
      exampleOf('self-host.md', '* * *'),
    );
    expect(await machine.run(['sh', '-c', line], { env: { PATH: path } })).toEqual(quiet);
    expect(fs.statSync(machine.path('/var/backups/belfry.backup')).mode).toBe(0o100600);
  });

  test('keeps its last backup when the next does not fit, and says why', async () => {
    const before = read(backup);
    const limit = '/run/systemd/system/belfry-backup.service.d';
    await shell(
      `mkdir ${limit}; printf '[Service]\\nLimitFSIZE=100' > ${limit}/limit.conf; systemctl daemon-reload`,
    );
    await expect(shell('systemctl start belfry-backup')).rejects.toThrow(
      /belfry: .*file too large/,
    );
    expect(await shell('systemctl --failed')).toContain('belfry-backup');
    expect(read(backup)).toEqual(before);
    expect(fs.readdirSync(machine.path('/var/lib/belfry-backup'))).toEqual(['belfry.backup']);
    await shell(`rm -r ${limit}; systemctl daemon-reload`);
  });

  test('has its data folder first when a backup is due at the same time, as after a boot', async () => {
    await shell('systemctl stop belfry; systemctl start belfry belfry-backup');
    expect([await shown('NRestarts'), await shown('Result', 'belfry-backup')]).toEqual([
      '0',
      'success',
    ]);
    expect(await logOf('belfry')).not.toContain('"level":"error"');
  });

  test('stops PostgreSQL itself, and is backed up while it is stopped', async () => {
    await shell('systemctl stop belfry');
    expect([await shown('Result'), await shown('ExecMainStatus')]).toEqual(['success', '0']);
    expect(fs.existsSync(machine.path('/var/lib/belfry/postgres/postmaster.pid'))).toBe(false);
    await shell('systemctl start belfry-backup');
  });

  test('fails its start over a mistake in the settings, and is not started again', async () => {
    const settings = read('/etc/belfry.env');
    machine.write('/etc/belfry.env', 'BELFRY_PORT=none\n');
    await expect(shell('systemctl start belfry')).rejects.toThrow(/BELFRY_PORT/);
    expect(await shown('SubState')).toBe('failed');
    machine.write('/etc/belfry.env', settings);
  });

  test('keeps its files when root orders a certificate in its folder', async () => {
    fs.rmSync(machine.path('/var/lib/belfry/acme'), { recursive: true });
    const env = {
      ...pebble.env,
      BELFRY_DOMAIN: 'push.example.org',
      BELFRY_DATA_DIR: '/var/lib/belfry',
    };
    await shell(
      `belfry serve > /root/log & until grep -q '"Ready"' /root/log && grep -q 'new certificate' /root/log
      do kill -0 $!; sleep 0.2; done; kill $!; wait $!`,
      env,
    );
    expect(fs.readdirSync(machine.path('/var/lib/belfry'))).toContain('acme');
    expect(await shell('find /var/lib/belfry ! -user belfry')).toBe('');
  });

  test('is restored by root, and delivers what was waiting', async () => {
    await shell(exampleOf('self-host.md', 'sudo belfry import'));
    expect(await client('listen', '--count=1')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^kept$/m),
    });
  });
});
