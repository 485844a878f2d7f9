// Carries out docs/guides/radicale.md on a copy of Debian's configuration, with other ports and folders.
import { chmodSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bin } from '../support/belfry/command.ts';
import { Child, run } from '../support/child.ts';
import { examplesOf } from '../support/manual.ts';
import { passwordOf } from '../support/servers/radicale.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';
import { listening } from './real-servers.ts';

/** The packages are installed already, and `setUpRadicale` starts what systemd would. */
const standIns = `
  sudo() { case $1 in apt-get | systemctl) echo "$@" ;; *) "$@" ;; esac; }
  belfry() { '${process.execPath}' '${bin}' "$@"; }`;

/** With no terminal, curl and htpasswd read the password from their input; htpasswd twice. */
export async function runCommands(commands, user, options = {}) {
  const input = `${passwordOf(user)}\n`.repeat(commands.includes('htpasswd') ? 2 : 1);
  const script = `${standIns}\n${commands}`;
  const result = await run('sh', ['-euc', script], { detached: true, input, ...options });
  if (result.code !== 0) throw new Error(`${commands}\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

/** Step 1, for alice and then for bob. Returns Radicale's URL. */
export async function setUpRadicale() {
  const [folder, port] = [scratchFolder(), await freePort()];
  const [etc, data] = [join(folder, 'etc'), join(folder, 'data')];
  chmodSync(folder, 0o755);
  cpSync('/etc/radicale', etc, { recursive: true });
  mkdirSync(join(data, 'collections'), { recursive: true });
  // The commented lines show the defaults, and have to count for their values to be swapped.
  const stock = readFileSync(join(etc, 'config'), 'utf8')
    .replace(/^#(?=(hosts|htpasswd_filename|filesystem_folder) =)/gm, '')
    .replace('localhost:5232', `localhost:${port}`)
    .replaceAll('/etc/radicale', etc)
    .replaceAll('/var/lib/radicale', data);
  writeFileSync(join(etc, 'config'), stock);

  // Only root can hand files and a process to the service's account.
  const isRoot = process.getuid() === 0;
  const [commands] = examplesOf('radicale.md', 'sh', {
    '/etc/radicale': etc,
    '/var/lib/radicale': data,
    ...(!isRoot && { 'chown radicale:': `chown ${process.getuid()}` }),
  });
  const noted = await runCommands(commands, 'alice');
  await runCommands(`dpkg --status ${/^apt-get install (.*)$/m.exec(noted)[1]}`, 'alice');
  await runCommands(`htpasswd ${etc}/users bob`, 'bob');

  if (!noted.includes('systemctl restart radicale')) throw new Error('Radicale is not started');
  const account = isRoot ? ['--reuid=radicale', '--regid=radicale', '--clear-groups'] : [];
  const args = [...account, 'radicale', '--config', join(etc, 'config')];
  return listening(new Child('setpriv', args), port);
}
