import type { Result } from '../answer.ts';
import { Pace, type Attempt } from './pace.ts';

/** By its latest attempt. Each kind has places of its own. */
export type Standing = 'prompt' | 'untried' | 'troubled';

const widestWindow = 1_024;
const promptMs = 2_000;
/** What a destination took a while ago says nothing of what it takes now. */
const idleMs = 1_000;
const holdersOfAnOutage = 5;

/** One destination, as this node knows it. Times are `performance.now()`. */
export class Destination {
  readonly name: string;
  readonly label: string;
  readonly pace = new Pace(holdersOfAnOutage);
  standing: Standing = 'untried';
  /** The places that it holds. */
  held = 0;
  /** By the clock. */
  takenAt: number | undefined;
  lastFailure: { at: number; result: Result; reason: string } | undefined;
  readonly #firstWindow: number;
  #window: number;
  #answeredAt = -Infinity;

  /** The window begins small, so that a destination that is down spoils few attempts. */
  constructor(name: string, label: string, firstWindow: number) {
    this.name = name;
    this.label = label;
    this.#window = this.#firstWindow = firstWindow;
  }

  /** The free places of its window. */
  free(now: number): number {
    if (this.held === 0 && now - this.#answeredAt > idleMs) this.#window = this.#firstWindow;
    return Math.max(0, this.#window - this.held);
  }

  room(now: number): number {
    return Math.min(this.free(now), this.pace.room(this.held, now));
  }

  hear(attempt: Attempt): void {
    const { answer, began, ended } = attempt;
    const isClear = !('scope' in answer) || answer.scope === 'endpoint';
    this.standing = isClear && ended - began < promptMs ? 'prompt' : 'troubled';
    this.#answeredAt = ended;
    this.pace.learn(attempt, true);
    if (answer.result === 'taken') this.takenAt = Date.now();
    else this.lastFailure = { at: Date.now(), result: answer.result, reason: answer.reason };

    if (this.pace.pause.isOn) this.#window = this.#firstWindow;
    // Only a window that is in use is known to be too narrow. One line may fill half of it.
    else if (isClear && this.held * 4 >= this.#window) {
      const isServed = answer.result === 'taken' || answer.result === 'dead';
      if (isServed) this.#window = Math.min(this.#window + 2, widestWindow);
    }
  }
}
