import { tickSubject, type Ownership } from '@belfry/cluster';
import type { Context } from '../context.ts';

/** A copy that is older than this may have queued in front of this node. */
const lateMs = 250;
const repeatEveryMs = 1_000;
/** A lag that is over sooner was a pause, which says nothing of the pace that the node can keep. */
const pauseMs = 2_000;

/** It travels as JSON, which has no infinity. */
const anyPace = 1e9;

/** A round trip to this node's NATS server, which waits behind all that the node has yet to read. */
interface Probe {
  beganAt: number;
  heard: number;
  toldAt?: number;
}

/**
 * Tells the other nodes when messages come faster than this one can deliver them. A late copy alone
 * proves nothing, since it may have been late before it came.
 */
export class LagWatch {
  readonly #context: Context;
  readonly #ownership: Ownership;
  #probe: Probe | undefined;

  constructor(context: Context, ownership: Ownership) {
    this.#context = context;
    this.#ownership = ownership;
  }

  /** For each message from the bus. A node that is far behind runs no timer, but it does come here. */
  heard(acceptedAt: number): void {
    const probe = this.#probe;
    if (!probe) {
      if (this.#context.database.watch.clock.now() - acceptedAt > lateMs) void this.#measure();
      return;
    }
    probe.heard++;
    const now = performance.now();
    if (now < (probe.toldAt === undefined ? probe.beganAt + lateMs : probe.toldAt + repeatEveryMs))
      return;
    probe.toldAt = now;
    this.#tell(undefined);
  }

  async #measure(): Promise<void> {
    const { bus } = this.#context;
    const probe: Probe = (this.#probe = { beganAt: performance.now(), heard: 0 });
    // More has been sent before the others heard of the lag, so it goes on until a round trip is quick.
    for (let isBehind = true; isBehind && bus.whole;) {
      const began = performance.now();
      isBehind = !(await bus.flush()) || performance.now() - began > lateMs;
    }
    this.#probe = undefined;
    if (probe.toldAt === undefined) return;
    const tookMs = performance.now() - probe.beganAt;
    this.#tell(tookMs < pauseMs ? anyPace : (1_000 * probe.heard) / tookMs);
  }

  #tell(perSecond: number | undefined): void {
    const { bus, database } = this.#context;
    const node = this.#ownership.directory?.name;
    if (node)
      bus.publish(tickSubject, {
        kind: 'lag',
        installation: database.installation,
        node,
        perSecond,
      });
  }
}
