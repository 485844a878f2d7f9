import type { ServerHttp2Stream } from 'node:http2';
import type { Deliverable } from '@belfry/delivery';
import type { Http2Exchange, PushWindow } from '@belfry/listener';
import { Problem } from '@belfry/protocol';
import type { Feed } from './feed.ts';
import { Monitor } from './monitor.ts';
import type { ServiceContext } from './service.ts';

/** How long the final response waits for pushes that the client has not finished reading. */
const lingerMs = 10_000;
/** Pushed items whose arrival is still being confirmed. */
const maxUnconfirmed = 1_000;

/** Delivers by HTTP/2 server push (RFC 8030 section 6). The request is answered only at the end. */
export class PushMonitor<Item extends Deliverable> extends Monitor<Item> {
  readonly protocol = 'server_push';
  readonly #stream: ServerHttp2Stream;
  readonly #window: PushWindow;
  readonly #messagePath: string;
  #unfinished = 0;
  #pushedAny = false;
  #whenFinished: (() => void) | undefined;

  /** A promise names `messagePath` and the id of its item. */
  constructor(
    exchange: Http2Exchange,
    feed: Feed<Item>,
    context: ServiceContext,
    messagePath: string,
  ) {
    super(exchange, feed, context);
    this.#messagePath = messagePath;
    this.#stream = exchange.stream;
    this.#window = exchange.pushWindow;
    this.#window.watch(this.#windowChanged);
  }

  room(): number {
    if (!this.#stream.pushAllowed) return 0;
    const unread = this.exchange.site.unread.roomOf(this);
    return Math.min(this.#window.room(), maxUnconfirmed - this.#unfinished, unread);
  }

  send(items: Item[]): void {
    this.#pushedAny = true;
    for (const item of items) if (this.#stream.pushAllowed) this.#push(item);
  }

  /** Clients take the final response to mean that all pushes are in, so it goes last. */
  protected finish(problem: Problem | undefined): void {
    if (problem) return this.exchange.refuse(problem);
    const respond = (): void => {
      clearTimeout(timer);
      this.exchange.respond(this.#pushedAny ? 200 : 204, { 'cache-control': 'no-store' });
    };
    const timer = setTimeout(respond, lingerMs).unref();
    if (this.#unfinished === 0) respond();
    else this.#whenFinished = respond;
  }

  protected override release(cause: string): void {
    super.release(cause);
    this.#window.unwatch(this.#windowChanged);
  }

  readonly #windowChanged = (): void => {
    if (this.#stream.pushAllowed) this.mailbox?.resume();
    else if (this.#stream.session?.closed || this.exchange.closed)
      this.end(undefined, this.departure);
    else this.end(monitorUnsupported());
  };

  #push(item: Item): void {
    const { promise, response, body } = this.feed.push(item);
    const request = { ':path': this.#messagePath + item.id, ...promise };
    this.#unfinished++;
    this.#window.push(this.#stream, request, body?.length ?? 0, (stream) => {
      if (!stream) return this.#pushFinished();
      if (body?.length) stream.once('close', this.exchange.site.unread.add(this, body.length));
      if (stream.destroyed) return this.#pushFinished();
      const respond = (): void => {
        stream.respond(response, { endStream: !body?.length });
        if (body?.length) stream.end(body);
      };
      const { received } = this.feed;
      if (received) {
        void this.#confirm(stream, respond, () => received(item)).then(this.#pushFinished);
      } else {
        stream.once('close', this.#pushFinished);
        respond();
      }
    });
  }

  /**
   * An item counts as received once its stream has closed cleanly and a later PING is answered.
   * A response without a body closes its stream at once, and a reset would then go unseen. So the
   * client first gets two round trips in which to refuse the promise: it may answer the first PING
   * before its application has seen the promise at all.
   */
  async #confirm(
    stream: ServerHttp2Stream,
    respond: () => void,
    received: () => Promise<void>,
  ): Promise<void> {
    const closed = new Promise((resolve) => stream.once('close', resolve));
    await this.#window.roundTrip();
    await this.#window.roundTrip();
    if (stream.closed || stream.destroyed) return;
    respond();
    await closed;
    if (!stream.rstCode && (await this.#window.roundTrip())) await received();
  }

  readonly #pushFinished = (): void => {
    if (--this.#unfinished === 0) this.#whenFinished?.();
    if (this.#unfinished === maxUnconfirmed - 1) setImmediate(this.#windowChanged);
  };
}

export function monitorUnsupported(): Problem {
  return new Problem(
    'monitor_unsupported',
    'Monitor either over HTTP/2 with server push enabled, or with "Accept: text/event-stream".',
  );
}
