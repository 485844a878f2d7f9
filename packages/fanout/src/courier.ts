import type { Tasks } from '@belfry/tasks';

/** Work that waits in the database. Nodes lease it, and skip each other's. */
export interface Queue<Job> {
  /** Leases what there is room for, which counts as under way. `more` asks for another round. */
  claim: () => Promise<{ jobs: Job[]; more: boolean }>;
  /** Does a job and settles it. If this fails, the lease runs out and the job is done again. */
  carry: (job: Job) => Promise<void>;
  /** The job is no longer under way. Returns whether that may have made room for another. */
  release: (job: Job) => boolean;
}

const pauseAfterFailureMs = 2_000;

/** Works off a queue when it is woken, with one claim at a time. Every node may run one. */
export class Courier<Job> {
  readonly #queue: Queue<Job>;
  readonly #tasks: Tasks;
  readonly #claiming: string;
  readonly #sending: string;
  readonly #inFlight = new Set<Promise<void>>();
  #running: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #dueAt = Infinity;
  #stopped = false;

  /** `what` names the jobs in the names of its tasks. */
  constructor(what: string, queue: Queue<Job>, tasks: Tasks) {
    this.#queue = queue;
    this.#tasks = tasks;
    this.#claiming = `claim ${what}`;
    this.#sending = `send ${what}`;
  }

  /** Has a round begin within this time, or as soon as the present one ends. */
  wake(inMs = 0): void {
    const dueAt = performance.now() + inMs;
    if (dueAt >= this.#dueAt) return;
    this.#dueAt = dueAt;
    if (!this.#running) this.#setTimer();
  }

  /** Waits for what is under way. The rest stays in the database. */
  async close(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    await this.#running;
    await Promise.all(this.#inFlight);
  }

  #setTimer(): void {
    clearTimeout(this.#timer);
    if (this.#stopped || this.#dueAt === Infinity) return;
    const delayMs = Math.max(0, this.#dueAt - performance.now());
    this.#timer = setTimeout(() => void (this.#running = this.#run()), delayMs);
  }

  async #run(): Promise<void> {
    this.#dueAt = Infinity;
    const round = await this.#tasks.attempt(this.#claiming, () => this.#queue.claim());
    for (const job of round?.jobs ?? []) this.#start(job);
    this.wake(round ? (round.more ? 0 : Infinity) : pauseAfterFailureMs);
    this.#running = undefined;
    this.#setTimer();
  }

  #start(job: Job): void {
    const work: Promise<void> = this.#tasks
      .attempt(this.#sending, () => this.#queue.carry(job))
      .then(() => {
        this.#inFlight.delete(work);
        if (this.#queue.release(job)) this.wake();
      });
    this.#inFlight.add(work);
  }
}
