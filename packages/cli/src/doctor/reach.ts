import { addressOf } from '@belfry/client/internal';
import { isLoopback, isWildcard } from '@belfry/settings';
import ipaddr from 'ipaddr.js';

/** A host, with the addresses that its name has. */
interface Place {
  url: URL;
  addresses: string[];
}

const circles = ['this machine', 'a private network', 'the internet'];
const privateRanges = ['private', 'uniqueLocal', 'carrierGradeNat'];

export function isLocalName(host: string): boolean {
  return /(^|\.)localhost\.?$/.test(host) || isLoopback(host) || isWildcard(host);
}

export function isLocal(url: URL): boolean {
  return isLocalName(addressOf(url).host);
}

/**
 * Why a URL that the service gave out is not to be followed. One that leads further inside than
 * the service itself is of no use to senders, and would let a server aim this command at the
 * machine or the network that it runs in.
 */
export function objectionTo(given: Place, service: Place): string | undefined {
  if (given.url.hostname === service.url.hostname) return undefined;
  if (isLocal(given.url) && !isLocal(service.url)) return 'which is no address for other machines';
  const inner = Math.min(...given.addresses.map(circleOf));
  if (inner < 0) return 'which is a link-local or reserved address';
  if (inner >= Math.max(...service.addresses.map(circleOf))) return undefined;
  return `which leads into ${circles[inner]}`;
}

function circleOf(address: string): number {
  const range = ipaddr.process(address).range();
  if (range === 'loopback' || range === 'unspecified') return 0;
  if (privateRanges.includes(range)) return 1;
  // The last is how a network with only IPv6 reaches the rest.
  return range === 'unicast' || range === 'rfc6052' ? 2 : -1;
}
