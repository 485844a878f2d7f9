const pingEveryMs = 1_500;
/** So many pings may be unanswered before the server counts as silent. */
const tolerated = 2;
const subscriptionsForAPing = 1_000;
const mostAwaited = 20;

interface Watched {
  /** Resolves when the server has answered. */
  ping: () => Promise<unknown>;
  subscriptions: () => number;
  giveUp: () => void;
}

/**
 * Finds a server that has stopped answering. A node with many subscriptions waits longer before it
 * gives the connection up: removing and adding them holds the server up, and so would make every other
 * node give up too, again and again.
 */
export class Heartbeat {
  readonly #timer: NodeJS.Timeout;
  #unanswered = 0;

  constructor({ ping, subscriptions, giveUp }: Watched) {
    this.#timer = setInterval(() => {
      const extra = Math.floor(subscriptions() / subscriptionsForAPing);
      if (++this.#unanswered > Math.min(tolerated + extra, mostAwaited)) return giveUp();
      // A connection that fails says so by itself.
      ping().then(
        () => (this.#unanswered = 0),
        () => undefined,
      );
    }, pingEveryMs).unref();
  }

  get silent(): boolean {
    return this.#unanswered > tolerated;
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}
