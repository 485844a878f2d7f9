const minuteMs = 60_000;
export const dayMs = 24 * 60 * minuteMs;

/**
 * Let's Encrypt allows five failed challenges an hour for a name. These pauses use four, and leave
 * one for an operator who has mended the cause and does not want to wait.
 */
const minutesAfterCounted = [2, 8, 20, 40];
const longestAfterCountedMs = 60 * minuteMs;
const longestAfterUncountedMs = 15 * minuteMs;

/** A failed order. The message gives the cause and the remedy. */
export class OrderFailure extends Error {
  /** Whether the CA may count it against a rate limit, or would only refuse it again. */
  readonly counted: boolean;
  /** Whether the same request may well work in a moment. */
  readonly passing: boolean;
  /** How long the CA wants to be left alone. */
  readonly retryAfterMs: number;

  constructor(message: string, details: Details = {}) {
    const { counted = false, passing = false, retryAfterMs = 0, cause } = details;
    super(message, { cause });
    this.passing = passing;
    this.counted = counted;
    this.retryAfterMs = retryAfterMs;
  }
}

interface Details {
  counted?: boolean;
  passing?: boolean;
  retryAfterMs?: number;
  cause?: unknown;
}

/** When the CA would like a certificate to be renewed. */
export interface Window {
  start: number;
  end: number;
}

/** When to order next. Times are by the wall clock, as those of a certificate are. */
export class Schedule {
  dueAt = 0;
  #counted = 0;
  #uncounted = 0;
  #barredUntil = 0;
  /** The bounds within which a CA's wish is followed. */
  #earliest = 0;
  #latest = 0;
  /** Spreads the renewals of many servers over a window. */
  readonly #place = Math.random();

  /** Renewal begins when a third of the lifetime is left, however long that is. */
  holds({ validFrom, validTo }: { validFrom: string; validTo: string }): void {
    const [from, to] = [Date.parse(validFrom), Date.parse(validTo)];
    this.dueAt = to - (to - from) / 3;
    this.#latest = to - (to - from) / 10;
  }

  /** RFC 9773 section 4.2. The pause after a failure stays. */
  suggested({ start, end }: Window): void {
    if (this.#counted + this.#uncounted > 0) return;
    const chosen = start + this.#place * (end - start);
    this.dueAt = Math.max(this.#earliest, Math.min(chosen, this.#latest));
  }

  /** A certificate that is dated back may be due as it arrives, which must not start a loop. */
  issued(certificate: { validFrom: string; validTo: string }, now: number): void {
    this.holds(certificate);
    this.dueAt = Math.max(this.dueAt, (now + Date.parse(certificate.validTo)) / 2);
    this.#earliest = Math.min(this.dueAt, now + 60 * minuteMs);
    this.#counted = this.#uncounted = 0;
  }

  failed(error: unknown, now: number): void {
    const { counted = false, retryAfterMs = 0 } = error instanceof OrderFailure ? error : {};
    const pauseMs = counted
      ? Math.min(
          (minutesAfterCounted[this.#counted++] ?? Infinity) * minuteMs,
          longestAfterCountedMs,
        )
      : Math.min(1_000 * 2 ** this.#uncounted++, longestAfterUncountedMs);
    this.#barredUntil = now + Math.min(retryAfterMs, 7 * dayMs);
    this.dueAt = Math.max(now + pauseMs, this.#barredUntil);
  }

  /** Whether the CA has asked to be left alone. */
  isBarred(now: number): boolean {
    return now < this.#barredUntil;
  }

  /** Ends the pause after a failure, but not one that the CA has asked for. */
  hurry(): void {
    if (this.#counted + this.#uncounted > 0) this.dueAt = this.#barredUntil;
  }
}
