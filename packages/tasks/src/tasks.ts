import { Problem, reasonOf } from '@belfry/protocol';
import type { Logger } from 'pino';
import { Condition, type Wording } from './condition.ts';
import { Rest } from './rest.ts';
import { lose, vital } from './vital.ts';

export type Stop = () => Promise<void>;

/** Far beyond every time-out that a run can meet. */
const hangsAfterMs = 15 * 60_000;

/** The work that a node does with nobody waiting for it, and so with nobody to tell of a failure. */
export class Tasks {
  readonly #log: Logger;
  readonly #conditions = new Map<string, Condition>();

  constructor(log: Logger) {
    this.#log = log;
  }

  /** Whether each task fails, by its name. */
  get failing(): Record<string, boolean> {
    return Object.fromEntries([...this.#conditions].map(([name, { up }]) => [name, !up]));
  }

  named(name: string, wording?: Wording): Condition {
    const condition =
      this.#conditions.get(name) ??
      new Condition(this.#log, {
        failed: `The task "${name}" fails`,
        recovered: `The task "${name}" works again`,
        ...wording,
      });
    this.#conditions.set(name, condition);
    return condition;
  }

  /** Never rejects. An outage of the database is left to the database's own health to report. */
  async attempt<Result>(name: string, work: () => Promise<Result>): Promise<Result | undefined> {
    const condition = this.named(name);
    try {
      const result = await work();
      condition.set('attempt', undefined);
      return result;
    } catch (error) {
      this.#log.debug({ err: error, task: name }, 'An attempt failed');
      if (!(error instanceof Problem)) condition.set('attempt', reasonOf(error));
      return undefined;
    }
  }

  /** An attempt that the next one waits for, so that one which never ends would end them all. */
  async attemptInLoop<Result>(
    name: string,
    work: () => Promise<Result>,
  ): Promise<Result | undefined> {
    const timer = setTimeout(lose, hangsAfterMs, name, new Error('A run does not end')).unref();
    try {
      return await this.attempt(name, work);
    } finally {
      clearTimeout(timer);
    }
  }

  /**
   * Repeats `work` with a pause between runs; with none if it returns true, to say that more is
   * waiting. Stopping waits for a run in progress. The pause is longer while there is `rest`.
   */
  repeat(
    name: string,
    pauseMs: number,
    work: () => Promise<unknown>,
    rest = new Rest(false),
    restingMs?: number,
  ): Stop {
    let stopped = false;
    let cancel: (() => void) | undefined;
    const again = (): void => vital(name, (running = run()));
    const run = async (): Promise<void> => {
      const more = (await this.attemptInLoop(name, work)) === true;
      if (!stopped) cancel = more ? rest.after(0, again) : rest.after(pauseMs, again, restingMs);
    };
    let running = run();
    vital(name, running);
    return () => {
      stopped = true;
      cancel?.();
      return running;
    };
  }
}
