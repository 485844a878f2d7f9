import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/belfry/command.ts';

export const fixtures = join(root, 'tests/upgrade/fixtures');

/** Stored endpoints name the public URL, so a fixture is written and opened under the same one. */
export const settings = { publicUrl: 'https://localhost:8443', gatewayToken: 'calendar:fixture' };

export function migrationDigests() {
  const folder = join(root, 'packages/store/migrations');
  const digestOf = (name) =>
    createHash('sha256')
      .update(readFileSync(join(folder, name)))
      .digest('hex');
  return Object.fromEntries(readdirSync(folder).map((name) => [name, digestOf(name)]));
}

export async function askGateway(http, node, request) {
  const headers = { authorization: 'Bearer fixture', 'content-type': 'application/json' };
  const { status, text } = await http.h2('POST', `${node.origin}/gateway`, {
    headers,
    body: JSON.stringify(request),
  });
  if (status !== 200) throw new Error(text);
  return JSON.parse(text);
}
