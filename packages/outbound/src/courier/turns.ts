import type { Destination } from './destination.ts';
import type { Destinations } from './destinations.ts';
import type { Place, Places } from './places.ts';
import type { Asked, Found } from './queue-table.ts';
import type { Line, Share } from './line.ts';
import { Rings } from './rings.ts';

/** A share, and the places that are set aside for it. */
export interface Grant extends Share {
  place: Place;
  /** The line had room for more, had the round had it. */
  isCut: boolean;
}

interface Plan {
  grants: Grant[];
  /** A line found no place, and has no job whose end would bring it back. */
  starved: boolean;
  /** When the first line that has to wait may go on, by `performance.now()`. */
  resumeAt: number;
}

/** With bodies of 4 KiB, this keeps a claim small. */
const maxInClaim = 512;
/** So that urgent work cannot hold up the rest for good. */
const bulkFirstEvery = 4;

/** Shares out a round's room among the lines that have work. Times are `performance.now()`. */
export class Turns {
  readonly rings = new Rings();
  readonly #destinations: Destinations;
  readonly #places: Places;
  readonly #serves: (destination: string) => boolean;
  #round = 0;

  constructor(destinations: Destinations, places: Places, serves: (name: string) => boolean) {
    this.#destinations = destinations;
    this.#places = places;
    this.#serves = serves;
  }

  /** What to ask the table in the next round. */
  next(now: number): Asked[] {
    return this.rings.next().map((ring) => {
      const room = this.#destinations.named(ring.destination).room(now);
      return { ...ring, wanted: Math.min(Math.max(1, room), maxInClaim) };
    });
  }

  /** Sets the places aside. */
  plan(found: readonly Found[], now: number): Plan {
    const plan: Plan = { grants: [], starved: false, resumeAt: Infinity };
    const first = ++this.#round % bulkFirstEvery !== 0;
    const rank = ({ urgent }: Found): number => Number(urgent !== first);
    const due: Found[] = [];
    for (const group of found) {
      if (!this.#serves(group.destination)) this.rings.forget(group);
      else if (group.holders.length === 0) this.rings.passed(group);
      else due.push(group);
    }
    let left = maxInClaim;
    for (const [index, group] of due.sort((a, b) => rank(a) - rank(b)).entries()) {
      left -= this.#serve(group, Math.ceil(left / Math.min(due.length - index, 8)), plan, now);
    }
    return plan;
  }

  /** Returns how many places it has given out. */
  #serve(group: Found, most: number, plan: Plan, now: number): number {
    const { urgent, holders } = group;
    const destination = this.#destinations.named(group.destination);
    const room = Math.min(most, destination.room(now));
    let given = 0;
    for (const [index, holder] of holders.entries()) {
      if (given === room) {
        this.rings.stoppedAfter(group, holders[index - 1]);
        // A job that ends brings the rest back, unless this does.
        const { pause } = destination.pace;
        if (pause.until > now) plan.resumeAt = Math.min(plan.resumeAt, pause.until);
        else if (given === most) this.rings.stir(group);
        return given;
      }
      const line = { destination: destination.name, urgent, holder };
      const own = this.#roomOf(line, destination, plan, now);
      const count = Math.min(own, Math.ceil((room - given) / (holders.length - index)));
      if (count === 0) continue;
      const place = { line, destination, standing: destination.standing };
      this.#places.take(place, count);
      plan.grants.push({ ...line, room: count, place, isCut: count < own });
      given += count;
    }
    this.rings.passed(group);
    return given;
  }

  #roomOf(line: Line, destination: Destination, plan: Plan, now: number): number {
    const held = this.#places.heldBy(line);
    const pace = this.#destinations.paceOf(line);
    const ofHolder = held + this.#places.heldBy({ ...line, urgent: !line.urgent });
    const paced = pace?.room(ofHolder, now) ?? Infinity;
    if (pace && paced === 0 && pace.until > now)
      plan.resumeAt = Math.min(plan.resumeAt, pace.until);
    const placed = this.#places.room(line, destination);
    plan.starved ||= held === 0 && (placed === 0 || (paced === 0 && ofHolder > 0));
    // In the end a line holds as much of the window as is free.
    return Math.max(0, Math.min(paced, placed, Math.ceil((destination.free(now) - held) / 2)));
  }
}
