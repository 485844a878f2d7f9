import { isIP, isIPv6 } from 'node:net';
import { Problem } from '@belfry/protocol';
import { isPublicAddress } from './address-ranges.ts';

/** Keeps URLs that clients have chosen to HTTPS, and to the public internet. */
export class Guard {
  readonly #allowed: ReadonlySet<string>;

  /** The hosts of `--outbound-allow` may have any address. */
  constructor(allowedHosts: readonly string[]) {
    // As a URL spells them: in lower case, and IPv6 at its shortest.
    const urls = allowedHosts.map((host) => `https://${isIPv6(host) ? `[${host}]` : host}`);
    this.#allowed = new Set(urls.flatMap((url) => URL.parse(url)?.hostname ?? []));
  }

  allows({ hostname }: URL): boolean {
    return this.#allowed.has(hostname);
  }

  /** Refuses what the URL alone shows to be out of bounds. A name is judged at each connection. */
  check(url: URL, field: string): void {
    this.checkWithoutName(url, field);
    if (/(^|\.)localhost\.?$/.test(url.hostname) && !this.allows(url)) throw notPublic(field);
  }

  checkWithoutName(url: URL, field: string): void {
    if (url.protocol !== 'https:') {
      throw new Problem('destination_refused', `${field} must be an https: URL.`);
    }
    // Nothing is looked up for an address, so this is the only judgement that it gets.
    const address = hostOf(url);
    if (isIP(address) && !isPublicAddress(address) && !this.allows(url)) throw notPublic(field);
  }
}

/** As a socket wants it. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

export function notPublic(field: string): Problem {
  return new Problem(
    'destination_refused',
    `${field} leads to an address that is not public. The operator can name its host in --outbound-allow.`,
  );
}
