import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Logger } from 'pino';
import type { Order, Outcome } from './encrypt-thread.ts';
import { encrypt, type SubscriptionKeys } from './encrypt.ts';

interface Job {
  to: SubscriptionKeys;
  content: Buffer | string;
  done: (outcome: Outcome) => void;
}

/** Fewer at once are not worth a thread, and so never wait behind an announcement. */
const leastForThread = 8;
/** The first of many can leave while the others are being encrypted. */
const mostInMessage = 32;
const idleMs = 10_000;

/**
 * Encrypts many pushes at once on another core. That is about half of their work, so one thread keeps
 * up with the main one. It runs only while it is needed.
 */
export class Encryptor {
  readonly #log: Logger;
  /** Absent if there is no other core, or once the thread has failed. */
  #script: URL | undefined;
  #thread: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;
  readonly #gathered: Job[] = [];
  /** The jobs of each message that the thread has yet to answer. */
  readonly #posted: Job[][] = [];

  /** The bundle has the thread's script beside this code. */
  constructor(log: Logger, script = new URL('encrypt-thread.js', import.meta.url)) {
    this.#log = log;
    if (availableParallelism() > 1) this.#script = script;
  }

  async encrypt(to: SubscriptionKeys, content: Buffer | string): Promise<Buffer> {
    const outcome = await new Promise<Outcome>((done) => {
      if (this.#gathered.push({ to, content, done }) === 1) setImmediate(() => this.#post());
    });
    // What the thread has failed at is tried here too, which throws the reason.
    return outcome === undefined ? encrypt(to, content) : Buffer.from(outcome, 'base64url');
  }

  #post(): void {
    const thread = this.#gathered.length >= leastForThread ? this.#started() : undefined;
    if (!thread) return settle(this.#gathered.splice(0));
    while (this.#gathered.length > 0) {
      const jobs = this.#gathered.splice(0, mostInMessage);
      this.#posted.push(jobs);
      thread.postMessage(jobs.map(orderOf));
    }
  }

  #started(): Worker | undefined {
    if (this.#thread || !this.#script) return this.#thread;
    try {
      // The options of the process, such as a script to preload, are not meant for it.
      this.#thread = new Worker(this.#script, { execArgv: [], env: {} })
        .on('message', (outcomes: Outcome[]) => this.#answered(outcomes))
        .on('error', (error) => this.#failed(error));
      this.#thread.unref();
    } catch (error) {
      this.#failed(error);
    }
    return this.#thread;
  }

  #answered(outcomes: Outcome[]): void {
    settle(this.#posted.shift() ?? [], outcomes);
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => {
      if (this.#posted.length > 0) return;
      void this.#thread?.terminate();
      this.#thread = undefined;
    }, idleMs).unref();
  }

  #failed(error: unknown): void {
    this.#log.warn({ err: error }, 'Cannot encrypt on a second core, so announcements are slower');
    this.#script = this.#thread = undefined;
    settle(this.#posted.splice(0).flat());
  }
}

function settle(jobs: Job[], outcomes: Outcome[] = []): void {
  jobs.forEach(({ done }, index) => done(outcomes[index]));
}

function orderOf({ to, content }: Job): Order {
  const spelled = (key: Buffer | string): string =>
    typeof key === 'string' ? key : key.toString('base64url');
  return [spelled(to.p256dh), spelled(to.auth), Buffer.from(content).toString('base64url')];
}
