import { fromTheStart, type Found, type Group } from './queue-table.ts';

interface Ring extends Group {
  /** The holder that had the last turn. */
  after: number;
  /** Something has changed since this lap began, so another has to follow. */
  again: boolean;
}

const maxRings = 4_096;
const maxInRound = 256;

/** Within a group, holders take turns in a ring. This keeps the place in each that may have work. */
export class Rings {
  readonly #rings = new Map<string, Ring>();
  /** Those that the next round is to look at. */
  readonly #stirred = new Set<string>();

  get hasStirred(): boolean {
    return this.#stirred.size > 0;
  }

  /** Any line of the group may have work for which there is room. */
  stir(group: Group): void {
    this.#ringOf(group).again = true;
    this.#stirred.add(keyOf(group));
  }

  /** Stirs a group that was left with work. */
  stirIfWaiting(group: Group): void {
    if (this.#rings.has(keyOf(group))) this.stir(group);
  }

  /** A page begins each of its groups at the start, which would rob these of their place. */
  stirMidway(): void {
    for (const ring of this.#rings.values()) if (ring.after !== fromTheStart) this.stir(ring);
  }

  /** Takes the groups for one round. */
  next(): Ring[] {
    const next: Ring[] = [];
    for (const key of this.#stirred) {
      if (next.length === maxInRound) break;
      this.#stirred.delete(key);
      const ring = this.#rings.get(key);
      if (!ring) continue;
      if (ring.after === fromTheStart) ring.again = false;
      next.push(ring);
    }
    return next;
  }

  /** The holders after this one found no room, and are next. */
  stoppedAfter(group: Group, holder: number | undefined): void {
    const ring = this.#ringOf(group);
    ring.after = holder ?? ring.after;
  }

  /** Each holder that was found has had its turn. */
  passed(group: Found): void {
    const key = keyOf(group);
    const { stoppedAt } = group;
    if (stoppedAt === null && !this.#rings.get(key)?.again) return this.forget(group);
    this.#ringOf(group).after = stoppedAt ?? fromTheStart;
    this.#stirred.add(key);
  }

  forget(group: Group): void {
    this.#rings.delete(keyOf(group));
    this.#stirred.delete(keyOf(group));
  }

  #ringOf({ destination, urgent }: Group): Ring {
    const key = keyOf({ destination, urgent });
    let ring = this.#rings.get(key);
    if (!ring) {
      // The next look at the whole table finds the one that makes room.
      const [oldest] = this.#rings.size >= maxRings ? this.#rings.values() : [];
      if (oldest) this.forget(oldest);
      ring = { destination, urgent, after: fromTheStart, again: false };
      this.#rings.set(key, ring);
    }
    return ring;
  }
}

function keyOf({ destination, urgent }: Group): string {
  return `${Number(urgent)} ${destination}`;
}
