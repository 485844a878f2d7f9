/** The oldest transaction id that anything on the server still needs, and the next to be given. */
export interface Horizon {
  oldest: number;
  next: number;
}

// Any role may see the xmin of any session. Autovacuum, which has no user, holds nothing back.
export const horizonQuery = `
  select next, next - greatest(0,
    (select max(age(backend_xmin)) from pg_stat_activity
      where usesysid is not null and coalesce(datname = current_database(), true)),
    (select max(age(xmin)) from pg_replication_slots)
  ) as oldest
  from (select pg_snapshot_xmax(pg_current_snapshot())::text::bigint) snapshot (next)`;

/** Longer than any statement of Belfry's own takes, with its commit. */
const heldAfterMs = 10_000;
const maxSamples = 1_000;

/**
 * Whether an old transaction keeps PostgreSQL from clearing deleted rows away. A scan from the low
 * end of an index then walks through all of them, so it is given a floor to begin at.
 */
export class Cleanup {
  #samples: { at: number; next: number }[] = [];
  readonly #floors = new Map<string, number>();

  get heldSeconds(): number {
    return ((this.#samples.at(-1)?.at ?? 0) - (this.#samples[0]?.at ?? 0)) / 1000;
  }

  get held(): boolean {
    return this.heldSeconds * 1000 >= heldAfterMs;
  }

  note({ oldest, next }: Horizon, at = performance.now()): void {
    const thin = this.#samples.length >= maxSamples;
    this.#samples = this.#samples.filter((one, n) => one.next > oldest && !(thin && n % 2));
    this.#samples.push({ at, next });
  }

  /** The time before which a scan has nothing to find. */
  floorOf(scan: string): Date {
    return new Date(this.held ? (this.#floors.get(scan) ?? 0) : 0);
  }

  /** A scan that began `now` found nothing before `first`. Rows may yet commit with earlier times. */
  scanned(scan: string, now: number, first = Infinity): void {
    this.#floors.set(scan, Math.min(first - 1, now - heldAfterMs));
  }

  /** After an outage, when rows may have committed much later than their times say. */
  forget(): void {
    this.#samples = [];
    this.#floors.clear();
  }
}
