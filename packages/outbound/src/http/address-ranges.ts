import ipaddr from 'ipaddr.js';

/** Whether an IP address is of the public internet. What is not an address is not. */
export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast';
  // NAT64 is how a host with IPv6 alone reaches the IPv4 address in the last four bytes.
  if (address.match(ipaddr.IPv6.parseCIDR('64:ff9b::/96'))) {
    return isPublicAddress(address.toByteArray().slice(12).join('.'));
  }
  // The library also calls unicast what has never been allocated.
  return address.range() === 'unicast' && address.match(ipaddr.IPv6.parseCIDR('2000::/3'));
}
