import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Dialer } from './dial.ts';
import { Load, type LoadOptions, type Report } from './load.ts';
import type { Signer } from './signer.ts';
import type { Inbox, Receiver, Target } from './target.ts';

const atOnce = 64;
const attempts = 20;
/** Begun all in one turn, handshakes would wait on this process for longer than a server allows. */
const begunInATurn = 25;

/** The receivers of one target, which stay connected from one load to the next. */
export class Crowd implements Inbox {
  readonly #target: Target;
  readonly #signer: Signer;
  readonly #receivers: Receiver[] = [];
  #load: Load | undefined;
  #failure: Error | undefined;

  constructor(target: Target, signer: Signer) {
    this.#target = target;
    this.#signer = signer;
  }

  get size(): number {
    return this.#receivers.length;
  }

  arrived(stamp: number): void {
    this.#load?.arrived(stamp);
  }

  failed(error: Error): void {
    this.#failure ??= error;
    this.#load?.failed(error);
  }

  async growTo(size: number): Promise<void> {
    await inLanes(size - this.size, async () => {
      this.#receivers.push(await this.#target.join(this));
    });
  }

  /** Sends to the first `receivers` of them. */
  async load(options: LoadOptions, receivers = this.size): Promise<Report> {
    if (this.#failure) throw this.#failure;
    this.#load = new Load(this.#receivers.slice(0, receivers), this.#signer, options);
    return this.#load.run(new Dialer(this.#target.ca));
  }

  /** Drops every connection, then has all come back, none waiting for another. A refused one retries. */
  async reconnect(): Promise<{ perSecond: number; retries: number }> {
    this.drop();
    let retries = 0;
    const began = performance.now();
    async function comeBack(receiver: Receiver, attempt = 1): Promise<void> {
      try {
        await receiver.connect();
      } catch (error) {
        if (attempt === attempts) throw error;
        retries++;
        await sleep(1_000);
        await comeBack(receiver, attempt + 1);
      }
    }
    const returning: Promise<void>[] = [];
    for (const receiver of this.#receivers) {
      if (returning.push(comeBack(receiver)) % begunInATurn === 0) await nextTurn();
    }
    await Promise.all(returning);
    return { perSecond: this.size / ((performance.now() - began) / 1000), retries };
  }

  /** Removes every subscription. */
  async leave(): Promise<void> {
    await inLanes(this.size, async (index) => this.#receivers[index]?.leave());
  }

  drop(): void {
    for (const receiver of this.#receivers) receiver.drop();
  }
}

/** After a failure nothing more is begun, and what is under way is waited for. */
async function inLanes(count: number, work: (index: number) => Promise<void>): Promise<void> {
  let next = 0;
  const failures: unknown[] = [];
  const lane = async (): Promise<void> => {
    while (next < count && failures.length === 0) {
      await work(next++).catch((error: unknown) => failures.push(error));
    }
  };
  await Promise.all(Array.from({ length: atOnce }, lane));
  if (failures.length > 0) throw failures[0];
}
