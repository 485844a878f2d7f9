import type { Writable } from 'node:stream';
import type { Deliverable } from '@belfry/delivery';
import type { Probed } from '@belfry/listener';
import { eventStreamType, formatEvent, resourceIdOf, type Problem } from '@belfry/protocol';
import { Monitor } from './monitor.ts';

const itemsAtOnce = 128;
/** A reader that has stalled this long after its stream was ended loses the rest. */
const lingerMs = 10_000;
/**
 * An `EventSource` comes back after any end, and would evict the monitor that evicted it. It brings
 * the last id that it was sent, and stops for good at a 204.
 */
const evictedId = 'replaced';
/** Firefox keeps an id only from an event that has data. */
const evictedEvent = `id: ${evictedId}\nevent: replaced\ndata: {}\n\n`;

/** Delivers as `text/event-stream`. The stream's own back-pressure is the window. */
export class EventStreamMonitor<Item extends Deliverable> extends Monitor<Item> implements Probed {
  readonly protocol = 'event_stream';
  #body: Writable | undefined;

  override open(wait: number | undefined): void {
    if (this.exchange.header('last-event-id') === evictedId) return this.exchange.respond(204);
    super.open(wait);
    // With wait=0 the status depends on whether anything is stored.
    if (wait === 0) return;
    this.#write(': open\n\n');
    this.clients.keepAlives.add(this);
  }

  room(): number {
    if (this.exchange.closed || this.#body?.writableNeedDrain) return 0;
    return Math.min(itemsAtOnce, this.exchange.site.unread.roomOf(this));
  }

  send(items: Item[]): void {
    const text = items.map((item) => this.feed.event(item)).join('');
    const taken = this.exchange.site.unread.add(this, text.length);
    if (!this.exchange.closed) this.#write(text, taken);
  }

  probe(): void {
    if (this.room() > 0) this.#write(':\n\n');
  }

  protected finish(problem: Problem | undefined): void {
    const body = this.#body;
    if (!body) return problem ? this.exchange.refuse(problem) : this.exchange.respond(204);
    if (this.exchange.closed) return;
    if (problem) this.exchange.site.refused(problem, resourceIdOf(this.exchange.path));
    const timer = setTimeout(() => body.destroy(), lingerMs).unref();
    this.exchange.onClose(() => clearTimeout(timer));
    const first = problem?.code === 'monitor_replaced' ? evictedEvent : '';
    body.end(problem && first + formatEvent('problem', problem));
  }

  protected override release(cause: string): void {
    super.release(cause);
    this.clients.keepAlives.delete(this);
  }

  #write(text: string, taken?: () => void): void {
    this.#body ??= this.exchange
      .begin(200, {
        'content-type': eventStreamType,
        'cache-control': 'no-store',
        // Tells nginx not to hold events back.
        'x-accel-buffering': 'no',
      })
      .on('drain', () => this.mailbox?.resume());
    this.#body.write(text, taken);
  }
}
