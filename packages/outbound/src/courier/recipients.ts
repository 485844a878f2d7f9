import type { Job } from './queue.ts';

const slowMs = 500;

/**
 * Keeps one recipient's silent endpoints from filling the line that it shares with others. Its second
 * and further requests give their places back once they are slow, and it gets no new ones meanwhile.
 */
export class Recipients {
  readonly #underWay = new Map<string, { count: number; slow: number }>();

  /** Gives nothing, without a call of `send`, if the job has to wait. */
  async run<Result>(
    job: Job,
    givePlaceBack: () => void,
    send: () => Promise<Result>,
  ): Promise<Result | undefined> {
    if (job.recipient === undefined) return send();
    const key = `${job.holder} ${job.destination} ${job.recipient}`;
    const own = this.#underWay.get(key) ?? { count: 0, slow: 0 };
    if (own.slow > 0) return undefined;
    this.#underWay.set(key, own);
    let slow = 0;
    const becomeSlow = (): void => {
      own.slow += slow = 1;
      givePlaceBack();
    };
    const timer = own.count++ > 0 ? setTimeout(becomeSlow, slowMs) : undefined;
    try {
      return await send();
    } finally {
      clearTimeout(timer);
      own.slow -= slow;
      if (--own.count === 0) this.#underWay.delete(key);
    }
  }
}
