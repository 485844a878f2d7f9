import { Problem } from '@belfry/protocol';
import { vital } from '@belfry/tasks';
import { Lanes } from './lanes.ts';
import { Linger } from './linger.ts';

interface BatchOptions<Request, Result> {
  /** Answers a batch with one result for each request, in order. */
  run: (requests: Request[]) => Promise<Result[]>;
  /** The greatest total weight of a batch. */
  capacity: number;
  /** May still change a request, as it joins a batch and before it is weighed. */
  onTurn?: (request: Request) => void;
  /** What a request counts against the capacity; 1 if not given. */
  weight?: (request: Request) => number;
  /** Requests beyond this many waiting ones are refused. */
  maxWaiting: number;
  /** Whether a small batch waits for more under steady traffic. */
  lingers?: boolean;
}

interface Waiter<Request, Result> {
  request: Request;
  since: number;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/** A request that has queued this long is refused: its sender is better served by a retry. */
const maxWaitMs = 5_000;

/**
 * Runs concurrent requests as one statement. A lone request goes out at the end of this turn of
 * the event loop, and those that come while a batch runs form the next one.
 */
export class Batcher<Request, Result> {
  readonly #options: BatchOptions<Request, Result>;
  readonly #waiting = new Lanes<Waiter<Request, Result>>();
  readonly #linger: Linger | undefined;
  #running = false;
  #inBatch = 0;
  #newest: Promise<unknown> | undefined;

  constructor(options: BatchOptions<Request, Result>) {
    this.#options = options;
    if (options.lingers) this.#linger = new Linger();
  }

  /** Requests that name their `client` take turns by it, and none has over half of the room left. */
  add(request: Request, client = ''): Promise<Result> {
    const room = this.#options.maxWaiting - this.#waiting.size;
    if (room <= (client ? this.#waiting.lengthOf(client) : 0)) return Promise.reject(overloaded());
    const result = new Promise<Result>((resolve, reject) => {
      this.#waiting.add(client, { request, since: performance.now(), resolve, reject });
    });
    this.#newest = result;
    this.#linger?.arrived(this.#waiting.size, this.#inBatch);
    if (!this.#running) vital('a batch', this.#drain());
    return result;
  }

  /** Resolves when every request added so far has been answered, unless they name clients. */
  async flushed(): Promise<void> {
    if (this.#running) await Promise.allSettled([this.#newest]);
  }

  async #drain(): Promise<void> {
    this.#running = true;
    while (this.#waiting.size > 0) {
      if (this.#linger) await this.#linger.wait(this.#waiting.size);
      await new Promise(setImmediate);
      const batch = this.#take();
      this.#inBatch = batch.length;
      if (batch.length > 0) await this.#run(batch);
      this.#inBatch = 0;
    }
    this.#running = false;
    this.#newest = undefined;
  }

  #take(): Waiter<Request, Result>[] {
    const oldest = performance.now() - maxWaitMs;
    const batch: Waiter<Request, Result>[] = [];
    let room = this.#options.capacity;
    this.#waiting.drain((waiter) => {
      if (waiter.since < oldest) {
        waiter.reject(overloaded());
      } else {
        this.#options.onTurn?.(waiter.request);
        room -= this.#options.weight?.(waiter.request) ?? 1;
        batch.push(waiter);
      }
      return room > 0;
    });
    return batch;
  }

  async #run(batch: Waiter<Request, Result>[]): Promise<void> {
    try {
      const results = await this.#options.run(batch.map((waiter) => waiter.request));
      batch.forEach((waiter, index) => {
        waiter.resolve(results[index] as Result);
      });
    } catch (error) {
      // A Problem is an outage, which all share. Anything else was rolled back and may be the
      // fault of one row: halving the batch finds it, and lets the others through.
      if (error instanceof Problem || batch.length === 1) {
        for (const waiter of batch) waiter.reject(error);
      } else {
        await this.#run(batch.slice(0, batch.length >> 1));
        await this.#run(batch.slice(batch.length >> 1));
      }
    }
  }
}

export function overloaded(): Problem {
  return new Problem('overloaded', 'Too many requests are waiting for the database. Try again.');
}

/** The answers of a batch that looks rows up: for each id its row, if it has one. */
export function inOrderOf<Row>(
  ids: readonly string[],
  rows: readonly Row[],
  idOf: (row: Row) => string,
): (Row | undefined)[] {
  const byId = new Map(rows.map((row) => [idOf(row), row]));
  return ids.map((id) => byId.get(id));
}
