import { restStretch, vital, type Rest, type Tasks } from '@belfry/tasks';
import type { ChoreNotice } from './notice.ts';

/** How a run has ended, unless it has failed. */
export interface Outcome<Result> {
  /** More is waiting, so the next run follows at once. */
  more?: boolean;
  /** This node has not done the work, so the others must not count on it. */
  declined?: boolean;
  /** For the other nodes. It travels as JSON, so it is small and holds no token. */
  result?: Result;
}

/** Work that one node can do for all. Several may still run it at once, which must do no harm. */
export interface Chore<Result = undefined> {
  /** Also that of its task, under which a failure is reported. */
  name: string;
  pauseMs: number;
  /** The pause while the process rests. Unless it is given, one of up to 5 s is stretched. */
  restingMs?: number;
  run: () => Promise<Outcome<Result>>;
  /** Takes in another node's run, which began at that time of the database's clock. */
  hear?: (result: Result, beganAt: number) => void;
}

/** What a node gives to each of its chores. */
export interface Crew {
  node: string;
  tasks: Tasks;
  rest: Rest;
  /** The database's clock. */
  now: () => number;
  tell: (name: string, done: ChoreNotice['done']) => void;
}

/** How late a run may be before another node steps in. */
const graceMs = 1_500;
/** Nodes step in over this long, so that most of them hear of the first and stay out. */
const spreadMs = 500;
const callForHelpAfterMs = 1_000;

/** One node's part in one chore: it runs it, unless it has heard that another just has. */
export class Shift<Result> {
  readonly #chore: Chore<Result>;
  readonly #crew: Crew;
  /** `failing` lasts until a run of its own has worked, so that what the node reports stays true. */
  #state: 'leading' | 'waiting' | 'failing' = 'waiting';
  #running: Promise<void> | undefined;
  #cancel: (() => void) | undefined;
  #dueAt = 0;
  /** When the runs began that have each left more to do. */
  #behindSince: number | undefined;
  /** A node with a lower id has ended a run during this one's, which leaves the chore to it. */
  #yieldsUntil: number | undefined;
  #stopped = false;

  constructor(chore: Chore<Result>, crew: Crew) {
    this.#chore = chore;
    this.#crew = crew;
    this.#begin();
  }

  hear({ node, done }: ChoreNotice): void {
    const jitterMs = Math.random() * spreadMs;
    if (!done) return this.#runIn(Math.min(this.#dueAt - performance.now(), jitterMs));
    const ageMs = Math.max(0, this.#crew.now() - done.endedAt);
    const holdsMs = this.#chore.pauseMs + graceMs - ageMs;
    if (holdsMs <= 0) return;
    this.#chore.hear?.(done.result as Result, done.beganAt);
    // Of two that lead, the one with the lower id goes on.
    if (this.#state === 'failing' || (this.#state === 'leading' && this.#crew.node < node)) return;
    if (this.#running && node < this.#crew.node) {
      this.#yieldsUntil = performance.now() + holdsMs + jitterMs;
    }
    this.#state = 'waiting';
    this.#runIn(holdsMs + jitterMs);
  }

  /** Waits for a run in progress, and hands the chore over. */
  async stop(): Promise<void> {
    this.#stopped = true;
    this.#cancel?.();
    await this.#running;
    if (this.#state === 'leading') this.#crew.tell(this.#chore.name, undefined);
    this.#state = 'waiting';
  }

  #begin(): void {
    vital(this.#chore.name, (this.#running = this.#run()));
  }

  async #run(): Promise<void> {
    const { name, pauseMs, run } = this.#chore;
    const { restingMs = pauseMs > 5_000 ? pauseMs : restStretch * pauseMs } = this.#chore;
    const { tasks, now, tell } = this.#crew;
    const [beganAt, since] = [now(), this.#behindSince ?? performance.now()];
    const outcome = await tasks.attemptInLoop(name, run);
    const yieldsMs = (this.#yieldsUntil ?? 0) - performance.now();
    this.#running = this.#yieldsUntil = undefined;
    this.#behindSince = outcome?.more ? since : undefined;
    if (!outcome || outcome.declined) {
      this.#state = outcome ? 'waiting' : 'failing';
    } else if (!outcome.more) {
      this.#state = yieldsMs > 0 ? 'waiting' : 'leading';
      tell(name, { beganAt, endedAt: now(), result: outcome.result });
    } else if (this.#state === 'leading' && performance.now() - since >= callForHelpAfterMs) {
      this.#state = 'waiting';
      tell(name, undefined);
    }
    if (outcome?.more) this.#runIn(0);
    else this.#runIn(Math.max(pauseMs, outcome ? yieldsMs : 0), restingMs);
  }

  #runIn(ms: number, restingMs = 0): void {
    if (this.#running || this.#stopped) return;
    this.#dueAt = performance.now() + ms;
    this.#cancel?.();
    this.#cancel = this.#crew.rest.after(Math.max(0, ms), () => this.#begin(), restingMs);
  }
}
