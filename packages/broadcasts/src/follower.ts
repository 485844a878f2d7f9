import { hash } from 'node:crypto';
import { tickSubject } from '@belfry/cluster';
import type { Broadcast } from '@belfry/protocol';
import type { Stop } from '@belfry/tasks';
import type { Audience } from './audience.ts';
import type { Context } from './context.ts';
import { readBroadcasts } from './sql.ts';

const checkEveryMs = 2_000;
/** Only a notice that was lost at its sender waits for this. One node reads for all. */
const defaultRereadMs = 60_000;

/** Tells all nodes to read the broadcasts again. Their subject is one that each already has. */
export function announceChange({ bus, database }: Context): void {
  bus.publish(tickSubject, { kind: 'broadcasts', installation: database.installation });
}

/**
 * Keeps the audience's versions those of the database. A notice carries none, and only prompts a
 * read, so notices may come in any order.
 */
export class Follower {
  readonly #context: Context;
  readonly #audience: Audience;
  readonly #timer: NodeJS.Timeout;
  readonly #stopListening: () => void;
  readonly #stopComparing: Stop;
  /** Of what was last read, unless something may have been missed since that read began. */
  #digest: string | undefined;
  #doubts = 0;
  #reading: Promise<void> = Promise.resolve();
  #next: Promise<void> | undefined;

  constructor(context: Context, audience: Audience, rereadMs = defaultRereadMs) {
    const { bus, database, chores, missesNotices } = (this.#context = context);
    this.#audience = audience;
    const doubt = (): void => {
      this.#doubts++;
      this.#digest = undefined;
    };
    bus.onResumed(doubt);
    database.watch.on('reconnected', doubt);
    this.#stopListening = bus.subscribe(tickSubject, {
      hear: (notice): void => {
        const isOurs =
          notice.kind === 'broadcasts' && notice.installation === database.installation;
        if (isOurs) void this.refresh();
      },
    });
    let missed = false;
    this.#timer = setInterval(() => {
      const misses = missesNotices();
      // Once more afterwards, for what was committed between the last read and the recovery.
      if (misses || missed || this.#digest === undefined) void this.refresh();
      missed = misses;
    }, checkEveryMs);
    this.#stopComparing = chores.add<string>({
      name: 'compare broadcasts',
      pauseMs: rereadMs,
      run: async () => {
        await this.refresh();
        return { result: this.#digest, declined: this.#digest === undefined };
      },
      hear: (digest) => {
        if (digest !== this.#digest) void this.refresh();
      },
    });
  }

  /** Resolves after a read that began later than the call. One runs at a time, and none rejects. */
  refresh(): Promise<void> {
    return (this.#next ??= this.#reading.then(() => {
      this.#next = undefined;
      return (this.#reading = this.#read());
    }));
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#stopListening();
    await this.#stopComparing();
    await (this.#next ?? this.#reading);
  }

  async #read(): Promise<void> {
    const { database, tasks } = this.#context;
    const doubts = this.#doubts;
    const rows = await tasks.attempt('read broadcasts', () => readBroadcasts(database));
    const versions = rows?.map(({ id, version }): Broadcast => [id, version]);
    if (versions) this.#audience.update(versions);
    const isSure = versions && doubts === this.#doubts;
    this.#digest = isSure ? hash('sha256', JSON.stringify(versions), 'base64url') : undefined;
  }
}
