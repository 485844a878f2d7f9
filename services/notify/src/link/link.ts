import { apiPath } from '../api/operation.ts';
import { derive, type App } from '../apps/app.ts';
import type { NotifyContext } from '../context.ts';
import { formatUserToken } from '../users/tokens.ts';

/*
 * A link is `…/link/<folder>/#<token>`. The folder is no secret. It names the app, for the manifest,
 * and differs for each user, so that one browser can hold a subscription for each.
 */

const partBytes = 6;

export function makeLink(
  { database, origins }: NotifyContext,
  { app, user, ttl }: { app: App; user: string; ttl: number },
): { url: string; expiresAt: number } {
  const expiresAt = (Math.ceil(database.watch.clock.now() / 1000) + ttl) * 1000;
  const folder = Buffer.alloc(2 * partBytes);
  folder.writeUIntBE(app.id, 0, partBytes);
  derive(app, 'link folder', user).copy(folder, partBytes);
  const token = formatUserToken({ app, user, kind: 'link', expiresAt });
  const url = `${origins.notify}${apiPath}/link/${folder.toString('base64url')}/#${token}`;
  return { url, expiresAt };
}

export function appIdOfFolder(folder: string): number | undefined {
  const bytes = Buffer.from(folder, 'base64url');
  return bytes.length === 2 * partBytes ? bytes.readUIntBE(0, partBytes) : undefined;
}
