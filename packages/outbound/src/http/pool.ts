import { Problem } from '@belfry/protocol';
import { Http1Connection } from './connection-http1.ts';
import { Http2Connection } from './connection-http2.ts';
import type { Abandon, Connection } from './connection.ts';
import { Dialler, type Dialled, type DialOptions } from './dial.ts';
import { NoAnswer } from './exchange.ts';
import type { ConnectionRules, Ending, Post, Reply } from './exchange.ts';
import type { IdleConnections } from './idle-connections.ts';

interface PoolOptions extends DialOptions {
  idle: IdleConnections;
  newRules: (() => ConnectionRules) | undefined;
  /** It has no request and no connection left. */
  onEmpty: () => void;
}

interface Request {
  post: Post;
  tries: number;
  settle: (outcome: Reply | Error) => void;
  /** While it is on a connection. */
  abandon?: Abandon;
}

const maxConnections = { http1: 1_024, http2: 8 };
const maxDialling = 64;
/** Of a request that the server turns away unprocessed. */
const maxTries = 3;
/** After a connection that failed, while others work. */
const growAgainMs = 2_000;

/** The connections to one origin, and the requests that wait for room on one. */
export class Pool {
  readonly #options: PoolOptions;
  readonly #dialler: Dialler;
  readonly #waiting = new Set<Request>();
  readonly #all = new Set<Connection>();
  readonly #open = new Set<Connection>();
  readonly #withRoom = new Set<Connection>();
  /** What the latest connection speaks. */
  #protocol: Connection['protocol'] | undefined;
  #holdingBack: NodeJS.Timeout | undefined;
  #closed: Error | undefined;
  #isDispatching = false;

  constructor(options: PoolOptions) {
    this.#options = options;
    this.#dialler = new Dialler(options);
  }

  /** Rejects if nothing answered. The time-out includes the wait for a connection. */
  send(post: Post): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const settle = (outcome: Reply | Error): void => {
        clearTimeout(timer);
        this.#waiting.delete(request);
        if ('status' in outcome && !(outcome instanceof Error)) resolve(outcome);
        else reject(outcome);
      };
      const request: Request = { post, tries: 0, settle };
      const timer = setTimeout(() => {
        request.tries = maxTries;
        if (request.abandon) return request.abandon(new Error('No answer in time'));
        settle(new NoAnswer(new Error('No connection or stream in time'), this.#open.size === 0));
      }, this.#options.timeoutMs);
      this.#waiting.add(request);
      this.#dispatch();
    });
  }

  close(why: Error): void {
    this.#closed = why;
    clearTimeout(this.#holdingBack);
    this.#settleWaiting(new NoAnswer(why, true));
    this.#dialler.close();
    for (const connection of this.#all) connection.destroy(why);
  }

  #dispatch(): void {
    if (this.#isDispatching) return;
    this.#isDispatching = true;
    for (const request of this.#waiting) {
      const [connection] = this.#withRoom;
      if (!connection) break;
      this.#start(request, connection);
    }
    this.#isDispatching = false;
    while (this.#needsAnother()) this.#dialler.dial((dialled) => this.#connected(dialled));
    if (this.#waiting.size + this.#all.size + this.#dialler.pending === 0) this.#options.onEmpty();
  }

  #start(request: Request, connection: Connection): void {
    this.#waiting.delete(request);
    request.tries++;
    const began = performance.now();
    let giveUp: Abandon;
    try {
      giveUp = connection.send(request.post, (ending) => this.#finish(request, ending));
    } catch (error) {
      // It has a header that HTTP does not allow.
      return request.settle(error as Error);
    }
    this.#note(connection);
    if (this.#waiting.has(request)) return;
    request.abandon = (error): void => {
      // Nothing may be getting through.
      if ((connection.answeredAt ?? 0) < began) connection.retire(error);
      giveUp(error);
    };
  }

  #finish(request: Request, ending: Ending): void {
    request.abandon = undefined;
    if ('reply' in ending) request.settle(ending.reply);
    else if (ending.untouched && request.tries < maxTries && !this.#closed) {
      this.#waiting.add(request);
    } else request.settle(new NoAnswer(ending.error, false));
  }

  #connected(dialled: Dialled): void {
    if ('error' in dialled) {
      this.#failed(dialled.error);
      return this.#dispatch();
    }
    const { url, timeoutMs, newRules } = this.#options;
    const onChange = (connection: Connection): void => this.#changed(connection);
    const connection = dialled.isHttp2
      ? new Http2Connection(dialled.socket, {
          origin: url.origin,
          timeoutMs,
          rules: newRules?.(),
          onSame: (reply) => this.#settleWaiting(reply),
          onChange,
        })
      : new Http1Connection(dialled.socket, onChange);
    this.#protocol = connection.protocol;
    this.#all.add(connection);
    this.#open.add(connection);
    this.#changed(connection);
  }

  #changed(connection: Connection): void {
    const { ended, answeredAt, protocol } = connection;
    // One that never answered is not replaced at once, which could go on without end.
    if (ended && this.#open.delete(connection) && !answeredAt && protocol === 'http2') {
      this.#failed(ended);
    }
    if (connection.isGone) this.#all.delete(connection);
    this.#note(connection);
    this.#dispatch();
  }

  #note(connection: Connection): void {
    if (connection.hasRoom) this.#withRoom.add(connection);
    else this.#withRoom.delete(connection);
    this.#options.idle.note(connection);
  }

  #failed(error: Error): void {
    if (this.#open.size === 0) {
      return this.#settleWaiting(error instanceof Problem ? error : new NoAnswer(error, true));
    }
    this.#holdingBack ??= setTimeout(() => {
      this.#holdingBack = undefined;
      this.#dispatch();
    }, growAgainMs).unref();
  }

  #needsAnother(): boolean {
    const { pending } = this.#dialler;
    const count = this.#open.size + pending;
    if (this.#waiting.size <= pending) return false;
    if (count === 0) return true;
    if (!this.#protocol || this.#holdingBack || count >= maxConnections[this.#protocol])
      return false;
    if (this.#protocol === 'http1') return pending < maxDialling;
    // More connections help only when the server has accepted each, and each is full.
    return pending === 0 && [...this.#open].every(({ limit }) => limit > 1);
  }

  #settleWaiting(outcome: Reply | Error): void {
    for (const request of this.#waiting) request.settle(outcome);
  }
}
