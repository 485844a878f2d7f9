import type { Logger } from 'pino';

export interface Wording {
  failed: string;
  recovered: string;
}

/** One outage goes through several causes. A later one is told only if it lasts this long. */
const retellAfterMs = 8_000;
/** Retries must not fill the log. */
const maxCausesTold = 8;

/**
 * Whether something can do its work, which it can while none of its aspects has a fault. The
 * fault that has lasted longest is logged once, with its cause, and so is the end of the last.
 */
export class Condition {
  readonly #log: Logger;
  readonly #wording: Wording;
  readonly #faults = new Map<string, string>();
  readonly #told = new Set<string>();
  #latest: { aspect: string; cause: string; since: number } | undefined;

  constructor(log: Logger, wording: Wording) {
    this.#log = log;
    this.#wording = wording;
  }

  get up(): boolean {
    return this.#faults.size === 0;
  }

  /** Of the fault that has lasted longest. */
  get cause(): string | undefined {
    return this.#faults.values().next().value;
  }

  has(aspect: string): boolean {
    return this.#faults.has(aspect);
  }

  /** With no cause, the aspect is sound. */
  set(aspect: string, cause: string | undefined): void {
    this.setAll({ [aspect]: cause });
  }

  /** As one change, so that a fault which takes the place of another is no recovery. */
  setAll(causes: Record<string, string | undefined>): void {
    for (const [aspect, cause] of Object.entries(causes)) {
      if (cause === undefined) this.#faults.delete(aspect);
      else this.#faults.set(aspect, cause);
    }
    this.#tell();
  }

  /** For work that has one fault at a time. A new cause follows from a new try, and is told at once. */
  setOnly(cause: string | undefined): void {
    this.setAll({ [this.cause ?? '']: undefined, [cause ?? '']: cause });
  }

  #tell(): void {
    const [first] = this.#faults;
    if (!first) {
      if (this.#told.size > 0) this.#log.info(this.#wording.recovered);
      this.#told.clear();
      this.#latest = undefined;
      return;
    }
    const [aspect, cause] = first;
    const before = this.#latest;
    const since = before?.cause === cause ? before.since : performance.now();
    this.#latest = { aspect, cause, since };
    const isDue = before?.aspect !== aspect || performance.now() - since >= retellAfterMs;
    if (!isDue || this.#told.has(cause) || this.#told.size >= maxCausesTold) return;
    this.#told.add(cause);
    this.#log.error({ reason: cause }, this.#wording.failed);
  }
}
