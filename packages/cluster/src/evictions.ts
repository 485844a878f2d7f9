import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '@belfry/protocol';
import { type Condition } from '@belfry/tasks';
import type { ControlClient } from './control-client.ts';
import { leaseMs, type Directory } from './directory.ts';

export interface Peers {
  directory: Directory;
  control: ControlClient;
}

const claimsInOneCall = 10_000;
/** For each node. Beyond this, both monitors stay until one of them reconnects. */
const maxWaiting = 100_000;
const retryAfterMs = 1_000;

/** Tells other nodes to end monitors that newer ones have replaced, for as long as they live. */
export class Evictions {
  readonly #peers: Peers;
  readonly #condition: Condition;
  /** By the control address of the node that has to let go: the time of each newer claim. */
  readonly #waiting = new Map<string, Map<string, number>>();

  constructor(peers: Peers, condition: Condition) {
    this.#peers = peers;
    this.#condition = condition;
  }

  add(address: string, resourceId: string, at: number): void {
    const claims = this.#waiting.get(address) ?? new Map<string, number>();
    if (claims.size < maxWaiting) claims.set(resourceId, at);
    if (this.#waiting.has(address)) return;
    this.#waiting.set(address, claims);
    setImmediate(() => void this.#workOff(address, claims));
  }

  close(): void {
    for (const claims of this.#waiting.values()) claims.clear();
  }

  async #workOff(address: string, waiting: Map<string, number>): Promise<void> {
    while (waiting.size > 0) {
      const batch = [...waiting].slice(0, claimsInOneCall);
      const claims = batch.map(([resourceId, at]) => ({ resourceId, at }));
      try {
        await this.#peers.control.call(address, 'Evict', { claims }, leaseMs, {
          waitForReady: true,
        });
        for (const [id, at] of batch) if (waiting.get(id) === at) waiting.delete(id);
      } catch (error) {
        await sleep(retryAfterMs, undefined, { ref: false });
        // One whose lease has run out is dead, or checks all its claims when it comes back.
        if (!(await this.#isAlive(address))) break;
        this.#condition.set(address, reasonOf(error));
      }
    }
    this.#waiting.delete(address);
    this.#condition.set(address, undefined);
  }

  /** While Redis cannot say, it is taken for dead: all claims are made again when Redis is back. */
  async #isAlive(address: string): Promise<boolean> {
    const nodes = await this.#peers.directory.nodes().catch(() => []);
    return nodes.some((node) => node.address === address);
  }
}
