interface Streak {
  since: number;
  last: number;
  count: number;
  cause: string;
  state: string;
  /** Whether the statement has worked since the streak began, and since its last failure. */
  worked: 'never' | 'before' | 'since';
}

/** Less than a statement's time-out, so that two of those in a row are a fault. */
const faultAfterMs = 3_000;
/** Among successes, it takes this many failures. */
const faultAfterCount = 5;
/** After a success; with none; and with none where the trial commit cannot show a recovery. */
const forgetAfterMs = { worked: 4_000, untried: 13_000, damage: 5 * 60_000 };
/** Denied, missing or wrongly published: SQLSTATEs that no retry will mend. */
const setUpStates = /^(28|3[DF]|42501|42P01|42P10|42883|55000)/;
/** Out of disk, or damaged. */
const damageStates = /^(53100|58|XX)/;

/** Tells a kind of statement that keeps failing from one that failed once. */
export class Failures {
  readonly #streaks = new Map<string, Streak>();

  get any(): boolean {
    return this.#streaks.size > 0;
  }

  failed(statement: string, state: string, reason: string): void {
    const last = performance.now();
    const { since = last, count = 0, worked = 'never' } = this.#streaks.get(statement) ?? {};
    const cause = `the statement "${statement}" fails: ${reason}`;
    const now = { last, count: count + 1, cause, state };
    this.#streaks.set(statement, { ...now, since, worked: worked === 'never' ? worked : 'before' });
  }

  succeeded(statement: string): void {
    const streak = this.#streaks.get(statement);
    if (streak) streak.worked = 'since';
  }

  clear(): void {
    this.#streaks.clear();
  }

  /** The cause of a lasting failure, if there is one. */
  fault(): string | undefined {
    for (const [statement, streak] of this.#streaks) {
      if (performance.now() - streak.last > lifeOf(streak)) this.#streaks.delete(statement);
      else if (isFault(streak)) return streak.cause;
    }
    return undefined;
  }
}

function lifeOf({ worked, state }: Streak): number {
  if (worked === 'since') return forgetAfterMs.worked;
  return damageStates.test(state) ? forgetAfterMs.damage : forgetAfterMs.untried;
}

function isFault({ since, last, count, state, worked }: Streak): boolean {
  if (setUpStates.test(state) || damageStates.test(state)) return true;
  return last - since >= faultAfterMs && (worked === 'never' || count >= faultAfterCount);
}
