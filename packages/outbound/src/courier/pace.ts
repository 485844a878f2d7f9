import { waitOf, type Answer } from '../answer.ts';
import { Pause } from './pause.ts';
import type { Job } from './queue.ts';

/** So many endpoints that fail in a row are no coincidence. Those of one recipient count once. */
const endpointsOfAnOutage = 32;
/** Of a failure that nothing has followed up. Another node may have seen it end. */
const forgetAfterMs = 5 * 60_000;

/** One attempt. Times are `performance.now()`. */
export interface Attempt {
  job: Job;
  answer: Answer;
  began: number;
  ended: number;
}

/**
 * What has been learnt of a destination, or of one holder's work there. Unclear failures count
 * against single endpoints until there are too many in a row, and then they pause all.
 */
export class Pace {
  readonly pause = new Pause();
  readonly #holdersNeeded: number;
  /** Of the unclear failures since the last clear answer. */
  #run: { targets: Set<string>; holders: Set<number> } | undefined;
  /** When the newest request that was taken began. */
  #takenFrom = -Infinity;

  /** A run of failures counts once it has this many holders, so that one cannot pause the others. */
  constructor(holdersNeeded: number) {
    this.#holdersNeeded = holdersNeeded;
  }

  isPaused(now: number): boolean {
    return this.pause.isOn && now < this.pause.until + forgetAfterMs;
  }

  /** Each failure of a run keeps its place, so an outage gets few requests before it is known. */
  room(held: number, now: number): number {
    if (this.pause.isOn && !this.isPaused(now)) this.resume();
    if (this.pause.isOn) return Number(now >= this.pause.until);
    const failed = this.#failedInARow;
    return failed === 0 ? Infinity : Math.max(0, endpointsOfAnOutage - failed - held);
  }

  /** `isOwn` says whether a failure of the whole destination is this one's to wait for. */
  learn({ job, answer, began, ended }: Attempt, isOwn: boolean): void {
    if (answer.result === 'taken') this.#takenFrom = Math.max(this.#takenFrom, began);
    if (!('scope' in answer) || answer.scope === 'endpoint') {
      this.pause.answered(began);
      if (!this.pause.isOn) this.#run = undefined;
    } else if (began < this.#takenFrom) {
      // A later request has been taken, so this is the time-out of one slow endpoint.
    } else if (answer.scope === 'destination') {
      if (isOwn) this.pause.failed(waitOf(answer), false, began, ended);
    } else {
      const { targets, holders } = (this.#run ??= { targets: new Set(), holders: new Set() });
      if (targets.size < endpointsOfAnOutage) targets.add(job.recipient ?? job.target);
      if (holders.size < this.#holdersNeeded) holders.add(job.holder);
      if (this.#failedInARow < endpointsOfAnOutage) return;
      this.pause.failed(waitOf(answer), true, began, ended);
    }
  }

  resume(): void {
    this.pause.end();
    this.#run = undefined;
  }

  get #failedInARow(): number {
    const run = this.#run;
    return run && run.holders.size >= this.#holdersNeeded ? run.targets.size : 0;
  }
}
