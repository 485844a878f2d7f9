interface Streak {
  since: number;
  last: number;
  cause: string;
  certain: boolean;
}

/** Less than a statement's time-out, so that two of those in a row are a fault. */
const faultAfterMs = 3_000;
/** Longer than the slowest chore takes to fail again. */
const forgetAfterMs = 13_000;
/** Denied, missing, out of disk or memory, or damaged: SQLSTATEs that no retry will mend. */
const certainStates = /^(28|3[DF]|42501|42P01|42883|53[12]00|55000|58|XX)/;

/** Tells a kind of statement that keeps failing from one that failed once. */
export class Failures {
  readonly #streaks = new Map<string, Streak>();

  get any(): boolean {
    return this.#streaks.size > 0;
  }

  failed(statement: string, state: string, reason: string): void {
    const last = performance.now();
    const since = this.#streaks.get(statement)?.since ?? last;
    const cause = `the statement "${statement}" fails: ${reason}`;
    this.#streaks.set(statement, { since, last, cause, certain: certainStates.test(state) });
  }

  succeeded(statement: string): void {
    this.#streaks.delete(statement);
  }

  clear(): void {
    this.#streaks.clear();
  }

  /** The cause of a lasting failure, if there is one. */
  fault(): string | undefined {
    for (const [statement, { since, last, cause, certain }] of this.#streaks) {
      if (performance.now() - last > forgetAfterMs) this.#streaks.delete(statement);
      else if (certain || last - since >= faultAfterMs) return cause;
    }
    return undefined;
  }
}
