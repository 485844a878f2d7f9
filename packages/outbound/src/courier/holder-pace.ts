import { Pace, type Attempt } from './pace.ts';

/** From this many more failures than successes, a holder is slowed. */
const slowFrom = 64;
const maxStrikes = 128;
/** A slowed holder begins about 100 requests a second. */
const slowed = { requests: 10, everyMs: 100 };
const forgetAfterMs = 60_000;

/** How one holder's work fares at one destination. Providers punish a sender of many bad requests. */
export class HolderPace extends Pace {
  #strikes = 0;
  #struckAt = -Infinity;
  #begun = 0;
  #spanEndsAt = -Infinity;

  constructor() {
    super(1);
  }

  /** When the next request may begin. */
  get until(): number {
    return Math.max(this.pause.until, this.#begun >= slowed.requests ? this.#spanEndsAt : 0);
  }

  override room(held: number, now: number): number {
    if (now - this.#struckAt > forgetAfterMs) this.#strikes = 0;
    const left = slowed.requests - (now < this.#spanEndsAt ? this.#begun : 0);
    return Math.min(super.room(held, now), this.#strikes < slowFrom ? Infinity : Math.max(0, left));
  }

  began(now: number): void {
    this.pause.began(now);
    if (this.#strikes < slowFrom) return;
    if (now >= this.#spanEndsAt) [this.#begun, this.#spanEndsAt] = [0, now + slowed.everyMs];
    this.#begun++;
  }

  /** A dead endpoint is no strike: it is removed, and so is tried only once. */
  hear(attempt: Attempt): void {
    const { answer, ended } = attempt;
    this.learn(attempt, false);
    if (answer.result === 'taken') this.#strikes = Math.max(0, this.#strikes - 1);
    else if (answer.result === 'refused' || ('scope' in answer && answer.scope === 'endpoint')) {
      this.#strikes = Math.min(maxStrikes, this.#strikes + 1);
      this.#struckAt = ended;
    }
  }
}
