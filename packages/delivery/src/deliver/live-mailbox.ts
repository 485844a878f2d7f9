import { subjectOf, type Claimant, type Listener, type Notice } from '@belfry/cluster';
import type { Bus, Ownership } from '@belfry/cluster';
import { Problem } from '@belfry/protocol';
import type { LagWatch } from '../route/lag-watch.ts';
import { Mailbox } from './mailbox.ts';
import type { Deliverable, MailboxOptions, Outlet, Scope, Source } from './mailbox-types.ts';

/** What a node gives to each mailbox that stays open. */
export interface Node {
  bus: Bus;
  ownership: Ownership;
  lag: LagWatch;
  closed(mailbox: LiveMailbox<Deliverable>): void;
}

/** A mailbox that hears the bus and, if it is exclusive, holds the claim on its scope. */
export class LiveMailbox<Item extends Deliverable>
  extends Mailbox<Item>
  implements Listener, Claimant
{
  /** When the database was last told that the scope is in use. */
  seenAt = performance.now();
  readonly #node: Node;
  readonly #source: Source<Item>;
  readonly #unsubscribe: () => void;

  constructor(
    node: Node,
    source: Source<Item>,
    scope: Scope,
    outlet: Outlet<Item>,
    options: MailboxOptions,
  ) {
    super(source, scope, outlet, options);
    this.#node = node;
    this.#source = source;
    // Subscribe first and read after: what commits between the two is then heard, not missed.
    const subject = subjectOf(scope.setId, scope.kind === 'set' ? '*' : scope.id);
    this.#unsubscribe = node.bus.subscribe(subject, this);
    const { heads } = options;
    if (heads) queueMicrotask(() => this.start(heads));
    // If the bus is down the backlog still goes out, and the rest by catching up.
    else void node.bus.flush().then(() => this.start());
    if (options.mode === 'exclusive') node.ownership.claim(this);
  }

  get resourceId(): string {
    return this.scope.id;
  }

  get claimedAt(): number {
    return this.scope.at;
  }

  hear(notice: Notice): void {
    if (notice.kind === 'probe') return;
    const { counters } = this.#source;
    counters.noticesHeard++;
    if (notice.kind === 'message') this.#node.lag.heard(notice.item.acceptedAt);
    if (notice.kind === 'message' || notice.kind === 'receipt') {
      this.offer(notice.item as Deliverable as Item);
    } else if (notice.kind === 'signal') {
      if (this.repair(notice.subscriptionId, notice.seq)) counters.repaired++;
    } else if (notice.kind === 'removed') {
      this.removed(notice.id);
    }
  }

  set claimedAt(at: number) {
    this.scope.at = at;
  }

  evict(): void {
    const detail = 'Another monitor of this resource was opened. Only the newest stays open.';
    this.end(new Problem('monitor_replaced', detail));
  }

  override close(): void {
    super.close();
    this.#unsubscribe();
    this.#node.ownership.release(this);
    this.#node.closed(this);
  }
}
