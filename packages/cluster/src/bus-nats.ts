import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '@belfry/protocol';
import { Condition, rereading, vital } from '@belfry/tasks';
import type { Logger } from 'pino';
import type { Bus, Listener } from './bus.ts';
import { Listeners } from './listeners.ts';
import { NatsDialer, type NatsOptions } from './nats/dialer.ts';
import { NatsLink } from './nats/link.ts';
import { decodeNotice, encodeNotice, probeSubjects, type Notice } from './notice.ts';

const mendEveryMs = 1_000;
const redialEveryMs = 500;
/** The longest that a start waits for its first connection. */
const startWithinMs = 3_000;
const recovered = 'Connected to NATS again';
const splitCause = 'some nodes do not hear others in time, as when its cluster is split';

/** Keeps one connection to NATS, with every subscription in place, and says when it cannot. */
export class NatsBus implements Bus {
  readonly #dialer: NatsDialer;
  readonly #log: Logger;
  readonly #health: Condition;
  readonly #listeners = new Listeners();
  readonly #resumed: (() => void)[] = [];
  #link: NatsLink | undefined;
  /** The link was whole when it was last mended. */
  #mended = false;
  #closed = false;

  /**
   * Resolves after the first try, however that ends: Belfry runs without NATS. Options that are
   * given as a function are read again for each connection.
   */
  static async connect(options: NatsOptions | (() => NatsOptions), log: Logger): Promise<NatsBus> {
    const read = typeof options === 'function' ? rereading(options) : (): NatsOptions => options;
    const bus = new NatsBus(new NatsDialer(read), log);
    await new Promise<void>((tried) => {
      setTimeout(tried, startWithinMs).unref();
      vital('NATS', bus.#stayConnected(tried));
    });
    return bus;
  }

  private constructor(dialer: NatsDialer, log: Logger) {
    this.#dialer = dialer;
    this.#log = log;
    this.#health = new Condition(log, { failed: 'NATS is down', recovered });
  }

  get up(): boolean {
    return this.whole && this.#health.up;
  }

  get whole(): boolean {
    const link = this.#link;
    return this.#mended && link?.open === true && !link.interests.fault && !link.refused.fault;
  }

  publish(subject: string, notice: Notice): boolean {
    return this.#link?.publish(subject, encodeNotice(notice)) ?? false;
  }

  routes(subject: string = probeSubjects.push): boolean {
    return this.#link?.refused.has(subject) === false && !this.#health.has('split');
  }

  subscribe(subject: string, listener: Listener): () => void {
    if (!this.#listeners.has(subject) && this.#link?.open) this.#link.interests.add(subject);
    this.#listeners.add(subject, listener);
    return () => {
      this.#listeners.delete(subject, listener);
      if (!this.#listeners.has(subject)) this.#link?.interests.delete(subject);
    };
  }

  tell(subject: string, notice: Notice): void {
    this.#listeners.tell(subject, notice);
  }

  isHeardHere(subject: string): boolean {
    return this.#listeners.hear(subject);
  }

  flush(): Promise<boolean> {
    return this.#link?.flush() ?? Promise.resolve(false);
  }

  onResumed(callback: () => void): void {
    this.#resumed.push(callback);
  }

  noteSplit(split: boolean): void {
    this.#health.set('split', split ? splitCause : undefined);
  }

  async close(): Promise<void> {
    const answers = await this.flush();
    this.#closed = true;
    const closing = this.#link?.close();
    // The client waits for its last bytes to be written, which a silent server never lets happen.
    if (answers) await closing;
  }

  async #stayConnected(tried: () => void): Promise<void> {
    /** Why the last connection ended. That alone is no outage: a failure to open another is. */
    let loss: string | undefined;
    while (!this.#closed) {
      const pause = sleep(redialEveryMs * (0.8 + 0.4 * Math.random()), undefined, { ref: false });
      try {
        loss = await this.#useConnection(loss, tried);
      } catch (error) {
        this.#health.set('connection', reasonOf(error));
        tried();
      }
      await pause;
    }
  }

  /** Returns, with the cause, when the connection has been lost. */
  async #useConnection(earlierLoss: string | undefined, tried: () => void): Promise<string> {
    const connection = await this.#dialer.dial();
    const link = (this.#link = new NatsLink(connection, this.#listeners.subjects(), this.#hear));
    let loss: string | undefined;
    const lost = link.lost.then((cause) => {
      loss = cause;
      this.#link = undefined;
      this.#mended = false;
      void link.close();
    });
    if (this.#closed) await link.close();
    if (earlierLoss && this.#health.up) this.#log.info({ reason: earlierLoss }, recovered);

    let wake: (() => void) | undefined;
    void lost.then(() => wake?.());
    while (loss === undefined) {
      this.#dialer.learnFrom(connection);
      await this.#mend(link);
      tried();
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, loss === undefined ? mendEveryMs : 0).unref();
      });
    }
    return loss;
  }

  async #mend(link: NatsLink): Promise<void> {
    const wasWhole = (this.#mended = this.whole);
    // Told before mending too, since a refusal may already be over.
    if (!this.#health.has('connection')) this.#report(link);
    await link.mend();
    if (this.#link !== link) return;
    this.#report(link);
    this.#health.set('connection', undefined);
    this.#mended = !link.interests.fault && !link.refused.fault;
    if (!wasWhole && this.#mended) for (const callback of this.#resumed) callback();
  }

  #report({ interests, refused, sizeFault, silenceFault }: NatsLink): void {
    const faults = {
      subscribing: interests.fault,
      publishing: refused.fault,
      size: sizeFault,
      silence: silenceFault,
    };
    this.#health.setAll(faults);
  }

  /** An error that left this callback would stop the client's reader for good. */
  readonly #hear = (subject: string, data: Uint8Array): void => {
    try {
      this.#listeners.tellExactly(subject, decodeNotice(data));
    } catch (error) {
      // The text of a parse error quotes the notice, which holds tokens.
      const err = error instanceof SyntaxError ? new Error('It is not a notice') : error;
      this.#log.error({ err, subject }, 'Cannot handle what came from NATS');
    }
  };
}
