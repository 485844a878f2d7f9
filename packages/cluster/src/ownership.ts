import { Tasks } from '@belfry/health';
import type { Logger } from 'pino';
import { claimLifeMs, leaseMs } from './directory.ts';
import { Evictions, type Peers } from './evictions.ts';

/** An open-ended monitor. */
export interface Claimant {
  readonly resourceId: string;
  /** Microseconds by the database's clock. */
  readonly claimedAt: number;
  /** Called when a newer monitor of the same resource has opened. */
  evict(): void;
}

const claimsAtOnce = 500;

/**
 * Keeps one open-ended monitor for each resource: the newest. Within a node this is exact. Across
 * nodes it runs beside delivery, which never waits for it, and is made good after any outage.
 */
export class Ownership {
  readonly #claimants = new Map<string, Claimant>();
  readonly #log: Logger;
  #peers: Peers | undefined;
  #evictions: Evictions | undefined;
  /** When to tell Redis of all claims again: at once, after anything may have been lost. */
  #claimAllAt = 0;
  #claimingAll = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(log: Logger) {
    this.#log = log;
  }

  /** Enters this node in the directory, and keeps it there. */
  async join(peers: Peers, tasks = new Tasks(this.#log)): Promise<void> {
    this.#peers = peers;
    this.#evictions = new Evictions(peers, tasks.named('evict'));
    await this.#renew(peers);
    this.#timer = setInterval(() => void this.#renew(peers), leaseMs / 5);
  }

  async leave(): Promise<void> {
    clearInterval(this.#timer);
    this.#evictions?.close();
    await this.#peers?.directory.leave().catch((error: unknown) => {
      this.#log.warn({ err: error }, 'Cannot leave the directory; the lease will run out');
    });
  }

  claim(claimant: Claimant): void {
    const older = this.#claimants.get(claimant.resourceId);
    this.#claimants.set(claimant.resourceId, claimant);
    older?.evict();
    if (this.#peers) void this.#announce(this.#peers, claimant);
  }

  release(claimant: Claimant): void {
    if (this.#claimants.get(claimant.resourceId) !== claimant) return;
    this.#claimants.delete(claimant.resourceId);
    this.#peers?.directory.release(claimant.resourceId, claimant.claimedAt).catch(() => {
      // A stale entry loses to any later claim, and expires.
      this.#log.debug('Cannot release a claim');
    });
  }

  holds(resourceId: string): boolean {
    return this.#claimants.has(resourceId);
  }

  /** Ends this node's monitor of a resource, unless it is newer than `at`. */
  yieldTo(resourceId: string, at: number): void {
    const claimant = this.#claimants.get(resourceId);
    if (claimant && claimant.claimedAt <= at) claimant.evict();
  }

  async #announce(peers: Peers, { resourceId, claimedAt: at }: Claimant): Promise<void> {
    try {
      const result = await peers.directory.claim(resourceId, at);
      if (!result.won) this.yieldTo(resourceId, at);
      else if (result.previous) this.#evictions?.add(result.previous, resourceId, at);
    } catch {
      // The directory has reported it.
      this.#claimAllAt = 0;
    }
  }

  async #renew(peers: Peers): Promise<void> {
    const held = await peers.directory.renew().catch(() => undefined);
    if (!held) this.#claimAllAt = 0;
    if (held === undefined || this.#claimingAll || performance.now() < this.#claimAllAt) return;

    this.#claimingAll = true;
    this.#claimAllAt = performance.now() + claimLifeMs / 2;
    const resourceIds = [...this.#claimants.keys()];
    while (resourceIds.length > 0) {
      const claimants = resourceIds
        .splice(-claimsAtOnce)
        .flatMap((id) => this.#claimants.get(id) ?? []);
      await Promise.all(claimants.map((claimant) => this.#announce(peers, claimant)));
    }
    this.#claimingAll = false;
  }
}
