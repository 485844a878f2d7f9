import { broadcastFrame, broadcastMap, isBroadcastId, isBroadcastVersion } from '@belfry/protocol';
import type { Broadcast, BroadcastMap } from '@belfry/protocol';

/** The connection of a user agent. */
interface Member {
  readonly open: boolean;
  write(text: string): void;
}

/** The version that a member has of each id that it follows. */
type Held = Map<string, string>;

const maxIdsOfMember = 100;
const notFound = 'Broadcast not found';
const tooMany = 'Too many broadcasts';

/*
 * Each agent that is told goes to fetch what has changed, so they are told a few at a time: 200 a
 * second, or as many more as it takes to reach all within five minutes.
 */
const stepMs = 100;
const toldInStep = 20;
const maxSteps = 3_000;
/** Passing over a member that needs nothing costs this part of telling one. */
const passingCost = 1 / 64;

/** The agents of this node that follow broadcasts, and the versions that they are to have. */
export class Audience {
  /** A ring: whoever has had a turn goes to the end, so that no run of changes starves anyone. */
  readonly #members = new Map<Member, Held>();
  #versions: ReadonlyMap<string, string> = new Map();
  /** At most this many, at the front of the ring, have had no turn since the latest change. */
  #waiting = 0;
  #timer: NodeJS.Timeout | undefined;

  get size(): number {
    return this.#members.size;
  }

  /**
   * Adds to what a member follows, and returns what it is to be told now. An id with no version yet
   * is an error, and is followed all the same: Firefox asks only once on a connection.
   */
  subscribe(member: Member, listed: readonly Broadcast[]): BroadcastMap {
    if (listed.length === 0) return {};
    const held: Held = this.#members.get(member) ?? new Map<string, string>();
    const news: Broadcast[] = [];
    const errors: [id: string, reason: string][] = [];
    for (const [id, version] of listed) {
      const current = this.#versions.get(id);
      if (!isBroadcastId(id)) errors.push([id, notFound]);
      else if (held.size >= maxIdsOfMember && !held.has(id)) errors.push([id, tooMany]);
      else {
        held.set(id, current ?? (isBroadcastVersion(version) ? version : ''));
        if (current === undefined) errors.push([id, notFound]);
        else if (current !== version) news.push([id, current]);
      }
    }
    // Frames are still handled after a close, when nothing would take the member out again.
    if (member.open && held.size > 0) this.#members.set(member, held);
    // A service that has no broadcasts says nothing of them, which is what older programs expect.
    if (this.#versions.size === 0) return {};
    return broadcastMap(news, errors.slice(0, 2 * maxIdsOfMember));
  }

  delete(member: Member): void {
    this.#members.delete(member);
  }

  /** Takes all versions as they now are, and begins to tell the members of any that is new. */
  update(broadcasts: readonly Broadcast[]): void {
    const changed = broadcasts.some(([id, version]) => this.#versions.get(id) !== version);
    this.#versions = new Map(broadcasts);
    if (!changed) return;
    this.#waiting = this.size;
    this.#timer ??= setInterval(() => this.#step(), stepMs);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #step(): void {
    let budget = Math.max(toldInStep, this.size / maxSteps);
    for (const [member, held] of this.#members) {
      if (this.#waiting === 0 || budget <= 0) break;
      this.#waiting--;
      this.#members.delete(member);
      this.#members.set(member, held);
      budget -= this.#tell(member, held) ? 1 : passingCost;
    }
    if (this.#waiting === 0 || this.size === 0) this.close();
  }

  /** Returns whether there was anything to tell. */
  #tell(member: Member, held: Held): boolean {
    const news: Broadcast[] = [];
    for (const [id, version] of held) {
      const current = this.#versions.get(id) ?? version;
      if (current === version) continue;
      held.set(id, current);
      news.push([id, current]);
    }
    if (news.length > 0) member.write(JSON.stringify(broadcastFrame(broadcastMap(news))));
    return news.length > 0;
  }
}
