/** How much of a shared resource is in use, and how much there is. */
export interface Pressure {
  used: number;
  /** Below this, nobody is refused. */
  limit: number;
  /** What lies beyond the limit, and is kept for those who hold little. */
  reserve: number;
}

/**
 * How much one client may hold before it is refused. Under the limit there is no bound. Beyond it
 * the share begins at half of the limit and falls to nothing as the reserve is used. So those who
 * hold the most are refused first, and no one of them can reach the end of the reserve.
 */
export function shareOf({ used, limit, reserve }: Pressure): number {
  if (used < limit) return Infinity;
  const left = reserve > 0 ? Math.max(0, 1 - (used - limit) / reserve) : 0;
  return (limit / 2) * left ** 2;
}

/** How many times a client's share an IPv6 /56 and /48 may hold. A /48 may be many customers. */
export const networkShares = [1, 4] as const;

/**
 * The /56 and the /48 of an IPv6 client, each as its first address; none for any other. `client` is
 * spelled as limits count it: the first address of a /64, which ends in `::`.
 */
export function networksOf(client: string): [] | [customer: string, site: string] {
  if (!client.endsWith('::')) return [];
  const [a = '', b = '0', c = '0', d = '0'] = client.slice(0, -2).split(':');
  const spelled = (last: number): string =>
    `${[a || '0', b, c, last.toString(16)].join(':').replace(/(^|:)0(:0)*$/, '')}::`;
  return [spelled(parseInt(d, 16) & 0xff00), spelled(0)];
}

/** Whose turn a client's work waits for, and whose waste it is: an IPv6 client's /56. */
export function customerOf(client: string): string {
  return networksOf(client)[0] ?? client;
}

/** The same for what a neighbour can only slow down, and not have refused: its /48. */
export function siteOf(client: string): string {
  return networksOf(client)[1] ?? client;
}
