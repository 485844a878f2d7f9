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
