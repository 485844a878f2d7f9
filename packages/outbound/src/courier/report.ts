import type { Logger } from 'pino';
import { results, type Result } from '../answer.ts';
import type { Destination } from './destination.ts';
import type { Destinations } from './destinations.ts';
import type { Attempt } from './pace.ts';

/** What a sender knows of a destination, for the operator. Times are by the clock. */
interface DestinationState {
  underWay: number;
  /** For all, or for a holder. It is in the past while trials are made. */
  pausedUntil: number | undefined;
  takenAt: number | undefined;
  lastFailure: Destination['lastFailure'];
}

/** An outage fails thousands at once, and clients choose destinations, so few are warnings. */
const warnings = { count: 10, everyMs: 10_000 };

/** What the operator learns of one sender: in metrics, in the log and on asking. */
export class Report {
  /** dav-push, bridge, notify or webhooks. */
  readonly sender: string;
  /** By the label of the destination. */
  readonly attempts = new Map<string, Record<Result, number>>();
  readonly #destinations: Destinations;
  readonly #log: Logger;
  readonly #warnedOf = new Set<string>();
  #spanEndsAt = -Infinity;

  constructor(sender: string, destinations: Destinations, log: Logger) {
    this.sender = sender;
    this.#destinations = destinations;
    this.#log = log.child({ sender });
  }

  /** How many destinations of each label are paused, for all or for a holder. */
  get paused(): Map<string, number> {
    const counts = new Map([...this.attempts.keys()].map((label) => [label, 0]));
    for (const { label } of this.#destinations.paused(performance.now()).keys()) {
      counts.set(label, (counts.get(label) ?? 0) + 1);
    }
    return counts;
  }

  stateOf(name: string): DestinationState | undefined {
    const destination = this.#destinations.find(name);
    if (!destination) return undefined;
    const { held, takenAt, lastFailure } = destination;
    const now = performance.now();
    const until = this.#destinations.paused(now).get(destination);
    return { underWay: held, pausedUntil: until && Date.now() + until - now, takenAt, lastFailure };
  }

  note({ job, answer, ended }: Attempt, { name, label }: Destination, hasPaused: boolean): void {
    let counts = this.attempts.get(label);
    if (!counts) {
      counts = Object.fromEntries(results.map((result) => [result, 0])) as Record<Result, number>;
      this.attempts.set(label, counts);
    }
    counts[answer.result]++;
    if (answer.result === 'taken') return;

    const { result, reason } = answer;
    const text = hasPaused ? 'A destination is paused' : 'A destination did not take a message';
    const isNews = result !== 'dead' && this.#isNews(`${text} ${name} ${reason}`, ended);
    const facts = { destination: name, id: job.target.slice(0, 8), attempt: job.attempts };
    this.#log[isNews ? 'warn' : 'debug']({ ...facts, result, reason }, text);
  }

  #isNews(what: string, now: number): boolean {
    if (now >= this.#spanEndsAt) {
      this.#warnedOf.clear();
      this.#spanEndsAt = now + warnings.everyMs;
    }
    if (this.#warnedOf.has(what) || this.#warnedOf.size >= warnings.count) return false;
    this.#warnedOf.add(what);
    return true;
  }
}
