import * as fs from 'node:fs';
import { run } from '../child.ts';
import { unprivileged } from './machine.ts';

/** The `name=value` lines of a unit or an environment file. */
function assignmentsIn(text) {
  return Object.fromEntries([...text.matchAll(/^(\w+)=(.*)$/gm)].map((line) => line.slice(1)));
}

/** The system calls of a set such as `@system-service`, as the installed systemd lists them. */
async function callsIn(set) {
  const { stdout } = await run('systemd-analyze', ['syscall-filter']);
  const blocks = stdout.split('\n\n').map((block) => block.match(/^\s*[@\w-]+$/gm) ?? []);
  const sets = new Map(
    blocks.map(([name, ...members]) => [name, members.map((one) => one.trim())]),
  );
  const expand = (name) => (name.startsWith('@') ? sets.get(name).flatMap(expand) : [name]);
  return expand(set);
}

/**
 * Reads an installed unit into what `Machine` takes, with as much of its sandbox as can be had without
 * systemd: the user, capabilities, read-only files, hidden processes, and the filter of system calls.
 */
export async function readUnit(machine, name) {
  const read = (path) => fs.readFileSync(machine.path(path), 'utf8');
  const unit = assignmentsIn(read(`/etc/systemd/system/${name}`));
  const [uid, gid] = new RegExp(`^${unit.User}:[^:]*:(\\d+):(\\d+)`, 'm')
    .exec(read('/etc/passwd'))
    .slice(1);

  const writable = {};
  for (const path of unit.StateDirectory.split(' ').map((one) => `/var/lib/${one}`)) {
    writable[path] = machine.path(path);
    fs.mkdirSync(writable[path], { recursive: true, mode: unit.StateDirectoryMode });
    fs.chownSync(writable[path], Number(uid), Number(gid));
  }
  const env = {
    ...assignmentsIn(unit.Environment),
    ...assignmentsIn(read(unit.EnvironmentFile.replace(/^-/, ''))),
  };
  const capabilities = unit.AmbientCapabilities?.toLowerCase().replaceAll('cap_', '').split(' ');
  const denied = `!${(await callsIn(unit.SystemCallFilter)).map((call) => `?${call}`).join()}`;
  const argv = [
    // With no controlling terminal, even when the tests have one.
    'setsid',
    // strace makes each call that is not listed fail, and leaves the command its process id.
    ...['strace', '--daemonize', '--follow-forks', '--seccomp-bpf', '--output=/dev/null'],
    ...[`--trace=${denied}`, `--inject=${denied}:error=${unit.SystemCallErrorNumber}`],
    ...unprivileged(uid, gid, capabilities),
    ...['sh', '-c', `umask ${unit.UMask} && exec ${unit.ExecStart}`],
  ];
  const proc = `hidepid=${unit.ProtectProc ?? 'off'}`;
  return { unit, uid: Number(uid), argv, options: { env, writable, proc } };
}
