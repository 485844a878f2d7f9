import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { endianness } from 'node:os';
import { promisify } from 'node:util';
import ipaddr from 'ipaddr.js';

const established = '01';

/**
 * Whether a connection over loopback comes from root, or from this process's own user or group. Only
 * Linux tells who has a socket, so elsewhere everybody is taken for one of those.
 */
export async function isOwnCaller(peer: string, ownPort: number): Promise<boolean> {
  if (process.platform !== 'linux') return true;
  const users = await usersAt(peer, ownPort);
  return users.length > 0 && (await Promise.all(users.map(isOwnUser))).every(Boolean);
}

/** The owner of the socket at the other end. One that has been closed is listed as root's, and left out. */
async function usersAt(peer: string, ownPort: number): Promise<number[]> {
  const [, host = '', port] = /^\[?(.*?)\]?:(\d+)$/.exec(peer) ?? [];
  if (!ipaddr.isValid(host)) return [];
  const address = ipaddr.process(host);
  const forms =
    address instanceof ipaddr.IPv4 ? [address, address.toIPv4MappedAddress()] : [address];
  const ends = forms.map((form) => `${spelled(form.toByteArray())}:${hexOf(Number(port))}`);
  const tables = await Promise.all(['tcp', 'tcp6'].map((name) => textOf(`/proc/net/${name}`)));
  return tables
    .flatMap((table) => table.split('\n'))
    .filter((line) => ends.some((end) => line.includes(end)))
    .map((line) => line.trim().split(/\s+/))
    .filter(([, local = '', remote = '', state, , , , , , inode]) => {
      const isIts = ends.includes(local) && remote.endsWith(`:${hexOf(ownPort)}`);
      return isIts && state === established && inode !== '0';
    })
    .map((fields) => Number(fields[7]));
}

async function isOwnUser(uid: number): Promise<boolean> {
  if (uid === 0 || uid === process.geteuid?.()) return true;
  const gid = String(process.getegid?.());
  // It fails for a user that has no account.
  const listed = await promisify(execFile)('id', ['-G', String(uid)]).catch(() => ({ stdout: '' }));
  return listed.stdout.split(/\s+/).includes(gid) || hasProcessIn(uid, gid);
}

/** A service may be given a group that no account lists. */
async function hasProcessIn(uid: number, gid: string): Promise<boolean> {
  for (const pid of (await readdir('/proc')).filter((name) => /^\d+$/.test(name))) {
    const status = await textOf(`/proc/${pid}/status`);
    const idsOf = (name: string): string[] =>
      new RegExp(`^${name}:(.*)`, 'm').exec(status)?.[1]?.trim().split(/\s+/) ?? [];
    // The real ids: a program that is set-gid gives its user no group.
    if (idsOf('Uid')[0] === String(uid) && [idsOf('Gid')[0], ...idsOf('Groups')].includes(gid))
      return true;
  }
  return false;
}

/** The kernel prints an address as words of 32 bits, in the processor's order. */
function spelled(bytes: number[]): string {
  const buffer = Buffer.from(bytes);
  return (endianness() === 'LE' ? buffer.swap32() : buffer).toString('hex').toUpperCase();
}

function hexOf(port: number): string {
  return port.toString(16).toUpperCase().padStart(4, '0');
}

/** Empty for a process that has just ended, or a kernel without IPv6. */
function textOf(path: string): Promise<string> {
  return readFile(path, 'latin1').catch(() => '');
}
