import type { Database } from '@belfry/store';
import * as z from 'zod';
import { operation, type Operation } from '../api/operation.ts';
import { appWithId } from '../apps/find.ts';
import type { BrowserFiles } from '../kit/files.ts';
import { appIdOfFolder } from './link.ts';

const pageHeaders = {
  'content-security-policy': [
    "default-src 'none'",
    ...['script', 'style', 'img', 'connect', 'worker', 'manifest'].map(
      (kind) => `${kind}-src 'self'`,
    ),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    'trusted-types default',
  ].join('; '),
  'referrer-policy': 'no-referrer',
};

const iconSizes = [192, 512];
const parts = ['main.js', 'style.css', ...iconSizes.map((size) => `icon-${size}.png`)];

/** The page of a link. It is also at `/link/`, where a notification with no page of its own leads. */
export function linkPageOperations(database: Database, files: BrowserFiles): Operation[] {
  const file = (path: string, name: string, headers = {}): Operation =>
    operation({
      method: 'GET',
      path,
      access: 'none',
      handle: ({ exchange }) => files.send(exchange, name, headers),
    });

  return ['/link/', '/link/{folder}/'].flatMap((folder) => [
    file(folder, 'link/index.html', pageHeaders),
    file(`${folder}worker.js`, 'worker.js'),
    ...parts.map((name) => file(folder + name, `link/${name}`)),
    operation({
      method: 'GET',
      path: `${folder}manifest.json`,
      access: 'none',
      params: z.object({ folder: z.string().default('') }),
      async handle({ params }) {
        const id = appIdOfFolder(params.folder);
        const app = id === undefined ? undefined : await appWithId(database, id);
        return { status: 200, body: manifestOf(app?.name ?? 'Notifications') };
      },
    }),
  ]);
}

/**
 * It has no `start_url`, so an icon on the Home Screen starts at the URL that it was added from,
 * with the token in its fragment. Nothing else could bring that there: the icon has its own storage.
 */
function manifestOf(name: string): object {
  return {
    name,
    display: 'standalone',
    background_color: '#f5f4f1',
    icons: iconSizes.map((size) => ({
      src: `icon-${size}.png`,
      sizes: `${size}x${size}`,
      type: 'image/png',
      purpose: 'any maskable',
    })),
  };
}
