import { Tasks, vital } from '@belfry/tasks';
import type { Logger } from 'pino';
import { claimLifeMs, leaseMs } from './directory.ts';
import { Evictions, type Peers } from './evictions.ts';

/** An open-ended monitor. */
export interface Claimant {
  readonly resourceId: string;
  /** Microseconds by the database's clock. */
  claimedAt: number;
  /** Called when a newer monitor of the same resource has opened. */
  evict(): void;
}

const claimsAtOnce = 500;
/** A new claim reaches Redis within this many microseconds, so no true rival is later by more. */
const newClaimSlack = 10e6;

/**
 * Keeps one open-ended monitor for each resource: the newest. Within a node this is exact. Across
 * nodes it runs beside delivery, which never waits for it, and is made good after any outage.
 */
export class Ownership {
  readonly #claimants = new Map<string, Claimant>();
  /** The resources whose claims Redis may lack. */
  readonly #unannounced = new Set<string>();
  readonly #log: Logger;
  #peers: Peers | undefined;
  #evictions: Evictions | undefined;
  /** When to tell Redis of all claims again: at once, after it may have lost them. */
  #claimAllAt = 0;
  #announcing = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(log: Logger) {
    this.#log = log;
  }

  /** Enters this node in the directory, and keeps it there. */
  async join(peers: Peers, tasks = new Tasks(this.#log)): Promise<void> {
    this.#peers = peers;
    this.#evictions = new Evictions(peers, tasks.named('evict'));
    await this.#renew(peers);
    this.#timer = setInterval(() => vital('the directory', this.#renew(peers)), leaseMs / 5);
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
    if (this.#peers) void this.#announce(this.#peers, claimant, claimant.claimedAt + newClaimSlack);
  }

  release(claimant: Claimant): void {
    if (this.#claimants.get(claimant.resourceId) !== claimant) return;
    this.#claimants.delete(claimant.resourceId);
    this.#unannounced.delete(claimant.resourceId);
    this.#peers?.directory.release(claimant.resourceId, claimant.claimedAt).catch(() => {
      // A stale entry loses to any later claim, and expires.
      this.#log.debug('Cannot release a claim');
    });
  }

  /** The clock has gone back to `now`. Claims from before that must not win over those after it. */
  setBack(now: number): void {
    for (const claimant of this.#claimants.values()) {
      if (claimant.claimedAt <= now) continue;
      claimant.claimedAt = Math.floor(now - newClaimSlack);
      this.#unannounced.add(claimant.resourceId);
    }
  }

  /** Where other nodes find out who holds what, once this one has joined. */
  get directory(): Peers['directory'] | undefined {
    return this.#peers?.directory;
  }

  holds(resourceId: string): boolean {
    return this.#claimants.has(resourceId);
  }

  /** Ends this node's monitor of a resource, unless it is newer than `at`. */
  yieldTo(resourceId: string, at: number): void {
    const claimant = this.#claimants.get(resourceId);
    if (claimant && claimant.claimedAt <= at) claimant.evict();
  }

  /** Resolves to whether Redis has answered. */
  async #announce(
    peers: Peers,
    { resourceId, claimedAt: at }: Claimant,
    latest?: number,
  ): Promise<boolean> {
    this.#unannounced.delete(resourceId);
    try {
      const result = await peers.directory.claim(resourceId, at, latest);
      if (!result.won) this.yieldTo(resourceId, at);
      else if (result.previous) {
        this.#evictions?.add(result.previous.address, resourceId, Math.max(at, result.previous.at));
      }
      return true;
    } catch {
      // The directory has reported it.
      if (this.holds(resourceId)) this.#unannounced.add(resourceId);
      return false;
    }
  }

  async #renew(peers: Peers): Promise<void> {
    const held = await peers.directory.renew().catch(() => undefined);
    // An answer that did not come may have said that the claims are gone.
    if (!held) this.#claimAllAt = 0;
    if (held === undefined) return;
    if (performance.now() >= this.#claimAllAt) {
      this.#claimAllAt = performance.now() + claimLifeMs / 2;
      for (const resourceId of this.#claimants.keys()) this.#unannounced.add(resourceId);
    }
    if (this.#announcing) return;
    this.#announcing = true;
    await this.#announceMissing(peers);
    this.#announcing = false;
  }

  /** Stops at a batch that fails, since more would only add to the work of a Redis that is behind. */
  async #announceMissing(peers: Peers): Promise<void> {
    const resourceIds = [...this.#unannounced];
    for (let from = 0; from < resourceIds.length; from += claimsAtOnce) {
      const claimants = resourceIds
        .slice(from, from + claimsAtOnce)
        .flatMap((id) => this.#claimants.get(id) ?? []);
      const answered = await Promise.all(claimants.map((each) => this.#announce(peers, each)));
      if (answered.includes(false)) return;
    }
  }
}
