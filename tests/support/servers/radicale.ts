import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Child } from '../child.ts';
import { freePort, scratchFolder } from '../scratch.ts';

/**
 * A real Radicale, where each of the users may use only their own collections. Returns its URL.
 * The collections are in `<folder>/collections/collection-root`.
 */
export async function startRadicale(users, folder = scratchFolder()) {
  const address = `127.0.0.1:${await freePort()}`;
  const logins = users.map((user) => `${user}:${passwordOf(user)}\n`);
  writeFileSync(join(folder, 'users'), logins.join(''));
  const config = `
[server]
hosts = ${address}
[auth]
type = htpasswd
htpasswd_filename = ${join(folder, 'users')}
htpasswd_encryption = plain
delay = 0
[rights]
type = owner_only
[storage]
filesystem_folder = ${join(folder, 'collections')}
[logging]
level = info
`;
  writeFileSync(join(folder, 'config'), config);
  await new Child('radicale', ['--config', join(folder, 'config')]).printed(/server ready/);
  return `http://${address}`;
}

export function passwordOf(user) {
  return `password-of-${user}`;
}

export function basic(user, password = passwordOf(user)) {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}
