import type { Logger } from 'pino';

export interface Wording {
  failed: string;
  recovered: string;
}

/** A fault that outlasts its first cause is told again, but retries must not fill the log. */
const retellAfterMs = 60_000;

/**
 * Whether something can do its work, which it can while none of its aspects has a fault. The
 * beginning of a fault is logged once, with its cause, and so is the end.
 */
export class Condition {
  readonly #log: Logger;
  readonly #wording: Wording;
  readonly #faults = new Map<string, string>();
  #told: { cause: string; at: number } | undefined;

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
    if (cause === undefined) this.#faults.delete(aspect);
    else this.#faults.set(aspect, cause);
    this.#tell();
  }

  #tell(): void {
    const { cause } = this;
    const told = this.#told;
    if (cause === told?.cause) return;
    if (cause === undefined) {
      this.#told = undefined;
      this.#log.info(this.#wording.recovered);
    } else if (!told || performance.now() - told.at > retellAfterMs) {
      this.#told = { cause, at: performance.now() };
      this.#log.error({ reason: cause }, this.#wording.failed);
    }
  }
}
