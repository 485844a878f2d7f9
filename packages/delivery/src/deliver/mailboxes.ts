import type { Ownership } from '@belfry/cluster';
import type { Message, Receipt } from '@belfry/protocol';
import { visitBatcher, type Batcher, type ScopeKind, type Visit } from '@belfry/store';
import type { Stop } from '@belfry/tasks';
import type { Context } from '../context.ts';
import type { Journal } from '../devices/journal.ts';
import { LagWatch } from '../route/lag-watch.ts';
import { LiveMailbox, type Node } from './live-mailbox.ts';
import { Mailbox } from './mailbox.ts';
import type { Deliverable, MailboxOptions, Outlet, Scope, Source } from './mailbox-types.ts';
import { SentBefore } from './sent-before.ts';
import { messageSource, receiptSource } from './sources.ts';

const hourMs = 60 * 60 * 1000;
/** Reading all mailboxes again is spread over this many steps. */
const rereadSteps = 40;
const rereadStepMs = 100;

/** The mailboxes that are open on this node. */
export class Mailboxes {
  /**
   * Moves on whenever this node counts on later mailboxes to read a window by themselves. So a
   * statement can stand for a mailbox's first read only if both fall in one epoch.
   */
  epoch = 0;
  readonly #context: Context;
  readonly #node: Node;
  readonly #sentBefore: SentBefore;
  readonly #messages: Source<Message>;
  readonly #receipts: Source<Receipt>;
  readonly #visits: Record<ScopeKind, Batcher<string, Visit | undefined>>;
  /** In the order of `seenAt`. */
  readonly #open = new Set<LiveMailbox<Deliverable>>();
  readonly #toReread = new Set<LiveMailbox<Deliverable>>();
  readonly #stopMarking: Stop;
  #rereading: NodeJS.Timeout | undefined;

  constructor(context: Context, ownership: Ownership, journal: Journal) {
    const { database, bus, tasks } = context;
    this.#context = context;
    this.#node = {
      bus,
      ownership,
      lag: new LagWatch(context, ownership),
      closed: (mailbox): void => this.#closed(mailbox),
    };
    this.#sentBefore = new SentBefore(context);
    this.#messages = messageSource(context, journal, this.#sentBefore);
    this.#receipts = receiptSource(context);
    this.#visits = {
      subscription: visitBatcher(database, 'subscription'),
      set: visitBatcher(database, 'set'),
      receipts: visitBatcher(database, 'receipts'),
    };
    this.#stopMarking = tasks.repeat('mark as seen', 60_000, () => this.#markSeen());
  }

  /** How many stay open. */
  get size(): number {
    return this.#open.size;
  }

  /** What each of those is open on. */
  scopes(): Scope[] {
    return Array.from(this.#open, ({ scope }) => scope);
  }

  /** Looks a resource up, which counts as using it. An outage is thrown, never "unknown". */
  async find(kind: ScopeKind, id: string): Promise<Scope | undefined> {
    const visit = await this.#visits[kind].add(id);
    return visit && { kind, id, setId: visit.setId, at: visit.at };
  }

  openMessages(scope: Scope, outlet: Outlet<Message>, options: MailboxOptions): Mailbox<Message> {
    return this.#openOn(this.#messages, scope, outlet, options);
  }

  openReceipts(scope: Scope, outlet: Outlet<Receipt>, options: MailboxOptions): Mailbox<Receipt> {
    return this.#openOn(this.#receipts, scope, outlet, options);
  }

  /** Spares the mailbox that sent a message, if it is on this node, the check for redelivery. */
  settleMessage(id: string): void {
    this.#messages.senders.get(id)?.settle(id);
  }

  settleReceipt(id: string): void {
    this.#receipts.senders.get(id)?.settle(id);
  }

  /** Costs a read for each, so it is only for what catching up cannot show. */
  rereadAll(afterRestore = false): void {
    this.#sentBefore.forget();
    for (const mailbox of this.#open) this.#toReread.add(mailbox);
    const perStep = Math.max(200, this.#toReread.size / rereadSteps);
    clearInterval(this.#rereading);
    this.#rereading = setInterval(() => {
      let left = perStep;
      for (const mailbox of this.#toReread) {
        if (left-- <= 0) return;
        this.#toReread.delete(mailbox);
        mailbox.reread(afterRestore);
      }
      clearInterval(this.#rereading);
    }, rereadStepMs);
  }

  async close(): Promise<void> {
    clearInterval(this.#rereading);
    for (const mailbox of this.#open) mailbox.close();
    this.#sentBefore.close();
    await this.#stopMarking();
    await Promise.all(Object.values(this.#visits).map((visits) => visits.flushed()));
  }

  /** The outlet is not called before this has returned. */
  #openOn<Item extends Deliverable>(
    source: Source<Item>,
    scope: Scope,
    outlet: Outlet<Item>,
    options: MailboxOptions,
  ): Mailbox<Item> {
    if (options.mode === 'once') {
      const mailbox = new Mailbox(source, scope, outlet, options);
      queueMicrotask(() => mailbox.start());
      return mailbox;
    }
    const mailbox = new LiveMailbox(this.#node, source, scope, outlet, options);
    this.#open.add(mailbox);
    return mailbox;
  }

  #closed(mailbox: LiveMailbox<Deliverable>): void {
    this.#toReread.delete(mailbox);
    if (!this.#open.delete(mailbox) || performance.now() - mailbox.seenAt < hourMs) return;
    const { kind, id } = mailbox.scope;
    void this.#context.tasks.attempt('mark as seen', () => this.find(kind, id));
  }

  /** Staying connected counts as being seen: once a day, in batches. */
  async #markSeen(): Promise<boolean> {
    const due: LiveMailbox<Deliverable>[] = [];
    for (const mailbox of this.#open) {
      if (performance.now() - mailbox.seenAt < 24 * hourMs || due.length === 500) break;
      due.push(mailbox);
    }
    await Promise.all(due.map(({ scope }) => this.find(scope.kind, scope.id)));
    for (const mailbox of due) {
      mailbox.seenAt = performance.now();
      if (this.#open.delete(mailbox)) this.#open.add(mailbox);
    }
    return due.length > 0;
  }
}
