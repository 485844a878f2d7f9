import { reasonOf, reasonWithCaRemedy } from '@belfry/protocol';
import { Condition } from '@belfry/tasks';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';

/** Longer than the pause between two tries of anything, so that a lasting fault does not flicker. */
const quietForMs = 2_500;

/** Redis is up if it can be reached, and has lately carried out every command. */
export class RedisHealth extends Condition {
  readonly #redis: Redis;
  #failedAt = -Infinity;
  #trialsUnready = 0;

  constructor(redis: Redis, log: Logger) {
    super(log, {
      failed: 'Redis is down; ownership and rate limits are per node',
      recovered: 'Connected to Redis again',
    });
    this.#redis = redis;
    redis.on('error', (error) =>
      this.set('connection', reasonWithCaRemedy(error, 'as --redis-ca')),
    );
  }

  /** Passes a command's outcome on, and takes note if it failed. */
  async watched<Result>(command: Promise<Result>): Promise<Result> {
    try {
      return await command;
    } catch (error) {
      this.#failedAt = performance.now();
      // A command that found no connection knows less of the cause than the connection does.
      const isTelling = (error as Error).name === 'ReplyError' || this.#redis.status === 'ready';
      if (isTelling && !this.has('commands')) this.set('commands', reasonOf(error));
      throw error;
    }
  }

  /** Runs a command of each kind, so that a fault shows with no traffic. Only this ends one. */
  async trial(commands: () => Promise<unknown>): Promise<void> {
    const { status } = this.#redis;
    this.#trialsUnready = status === 'ready' ? 0 : this.#trialsUnready + 1;
    // A server that is loading its data, or a proxy that closes each connection, raises no error.
    if (this.#trialsUnready > 1 && this.up) this.set('connection', 'it takes no commands');
    const [outcome] = await Promise.allSettled([commands()]);
    if (outcome.status === 'rejected' || performance.now() - this.#failedAt < quietForMs) return;
    this.setAll({ connection: undefined, commands: undefined });
  }
}
