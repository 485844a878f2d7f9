import type { Deliverable, Mailbox, Outlet } from '@belfry/delivery';
import { drainingProblem, type Client, type Clients, type Exchange } from '@belfry/listener';
import type { MoveCause, Protocol, Reader } from '@belfry/listener';
import { catalogue, closings, type Problem } from '@belfry/protocol';
import { noteConnect, noteDisconnect, notReading, pingUnanswered } from './attendance.ts';
import type { Feed } from './feed.ts';
import type { ServiceContext } from './service.ts';

/** `setTimeout` cannot count further: about 24 days. */
const longestWaitMs = 2 ** 31 - 1;

/** An open GET on a subscription, set or receipt subscription, in either of the two ways. */
export abstract class Monitor<Item extends Deliverable> implements Outlet<Item>, Client, Reader {
  abstract readonly protocol: Protocol;
  protected readonly exchange: Exchange;
  protected readonly feed: Feed<Item>;
  protected mailbox: Mailbox<Item> | undefined;
  readonly #context: ServiceContext;
  #timer: NodeJS.Timeout | undefined;

  constructor(exchange: Exchange, feed: Feed<Item>, context: ServiceContext) {
    this.exchange = exchange;
    this.feed = feed;
    this.#context = context;
  }

  protected get clients(): Clients {
    return this.#context.clients;
  }

  get connection(): object {
    return this.exchange.connection;
  }

  get address(): string {
    return this.exchange.client;
  }

  /** The cause of an end that did not come from the mailbox. */
  protected get departure(): string {
    return this.exchange.silent ? pingUnanswered : 'The client left, or the connection was cut';
  }

  /** `wait` is the seconds of the request's `Prefer: wait`. */
  open(wait: number | undefined): void {
    const bounded = wait === 0 ? 'once' : 'shared';
    this.mailbox = this.feed.open(this, wait === undefined ? this.feed.openEnded : bounded);
    if (wait) this.#timer = setTimeout(() => this.end(), Math.min(wait * 1000, longestWaitMs));
    this.clients.add(this);
    this.exchange.site.monitors.take(this.exchange.client);
    this.exchange.forgetHeaders();
    this.exchange.onClose(() => {
      this.exchange.site.unread.forget(this);
      this.release(this.departure);
    });
    noteConnect(this.#context, this.protocol, this.mailbox.scope);
  }

  abstract room(): number;
  abstract send(items: Item[]): void;

  end(problem?: Problem, cause?: string): void {
    if (!this.mailbox) return;
    this.release(
      cause ?? (problem ? catalogue[problem.code].title : 'The wait that it asked for is over'),
    );
    this.finish(problem);
  }

  moveOff(cause: MoveCause): void {
    this.exchange.retireConnection();
    this.end(drainingProblem(cause), cause === 'rebalancing' ? closings[cause].reason : undefined);
  }

  caughtUp(): void {
    this.mailbox?.resume();
  }

  drop(): void {
    this.release(notReading);
    this.exchange.dropConnection();
  }

  /** Ends the response. */
  protected abstract finish(problem: Problem | undefined): void;

  protected release(cause: string): void {
    clearTimeout(this.#timer);
    this.clients.delete(this);
    const { mailbox } = this;
    if (!mailbox) return;
    this.mailbox = undefined;
    this.exchange.site.monitors.release(this.exchange.client);
    mailbox.close();
    noteDisconnect(this.#context, this.protocol, mailbox.scope, cause);
  }
}
