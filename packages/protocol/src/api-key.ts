import { idOf, newToken } from './tokens.ts';

/** A key of an app, and the id that is stored in its place. The prefix is for scanners of secrets. */
export function newApiKey(): { apiKey: string; keyId: string } {
  const apiKey = `belfry_${newToken()}`;
  return { apiKey, keyId: idOf('api-key', apiKey) };
}
