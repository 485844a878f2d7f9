import type { Message, Problem, Sequenced } from '@belfry/protocol';
import type { Head, PageRequest, ScopeKind } from '@belfry/store';
import type { Counters } from '../counters.ts';

/** A message or a receipt. */
export type Deliverable = Sequenced &
  Partial<Pick<Message, 'stored' | 'expiresAt' | 'urgency' | 'topic'>>;

/** A resource that has been found, and can be monitored. */
export interface Scope {
  kind: ScopeKind;
  id: string;
  /** Null for a receipt subscription. */
  setId: string | null;
  /** When it was looked up: microseconds by the database's clock. */
  at: number;
}

/** A protocol's end of a mailbox. When `room` grows again, it calls the mailbox's `resume`. */
export interface Outlet<Item> {
  /** How many items the transport's flow control can take now. */
  room(): number;
  send(items: Item[]): void;
  /** The mailbox has closed itself: it was deleted or replaced, or a single pass is over. */
  end(problem?: Problem): void;
  /** The database has been restored, and lacks this many subscriptions that the scope had. */
  lost?(count: number): void;
}

export interface MailboxOptions {
  /**
   * `once` sends what is stored and ends. `shared` stays open. `exclusive` stays open, and ends
   * the previous exclusive mailbox of its scope.
   */
  mode: 'once' | 'shared' | 'exclusive';
  minUrgency: number;
  /** Whose turn its reads wait for. */
  client: string;
  /** What the first read would find, if the caller knows: see `Mailboxes.epoch`. */
  heads?: readonly Head[];
}

/** What all mailboxes of one kind of item share. */
export interface Source<Item> {
  heads(scope: Scope, client: string): Promise<Head[] | undefined>;
  page(request: PageRequest, client: string): Promise<Item[]>;
  /** The most items to read at once. */
  pageSize: number;
  /** The database's clock. */
  now(): number;
  redeliverAfterMs: number;
  counters: Counters;
  /** Counts items that were handed to an outlet. */
  sent(items: readonly Item[], again: boolean, scope: Scope): void;
  /** Hears of an item that was sent, and is not acknowledged a while later or by the end. */
  unanswered?(subscriptionId: string, seq: number): void;
  readFailed(error: unknown): void;
  /** The mailbox that last sent each unacknowledged item. */
  senders: Map<string, { settle(id: string): void }>;
}
