import type { Ending, Post } from './exchange.ts';

export type Abandon = (error: Error) => void;

/** One connection to an origin. It calls `onChange` when its room or its state may have changed. */
export abstract class Connection {
  /** Why it takes no more requests. */
  ended: Error | undefined;
  /** When a reply last came, by `performance.now()`. */
  answeredAt: number | undefined;
  /** The way to end each request that is under way. */
  protected readonly requests = new Set<Abandon>();
  readonly #onChange: (connection: Connection) => void;
  #isReleased = false;

  constructor(onChange: (connection: Connection) => void) {
    this.#onChange = onChange;
  }

  abstract readonly protocol: 'http1' | 'http2';

  /** How many requests it may have at once. */
  abstract get limit(): number;

  /** Calls `done` once, and returns a way to give up. */
  abstract send(post: Post, done: (ending: Ending) => void): Abandon;

  protected abstract release(): void;

  get hasRoom(): boolean {
    return !this.ended && this.requests.size < this.limit;
  }

  get isIdle(): boolean {
    return this.hasRoom && this.requests.size === 0;
  }

  get isGone(): boolean {
    return this.ended !== undefined && this.requests.size === 0;
  }

  /** Takes no more requests, and closes after those that it has. */
  retire(why: Error): void {
    this.ended ??= why;
    this.changed();
  }

  destroy(why: Error): void {
    this.ended ??= why;
    for (const abandon of this.requests) abandon(why);
    this.changed();
  }

  protected changed(): void {
    if (this.isGone && !this.#isReleased) {
      this.#isReleased = true;
      this.release();
    }
    this.#onChange(this);
  }
}
