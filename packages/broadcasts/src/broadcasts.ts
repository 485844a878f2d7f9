import { faultOfBroadcast, isBroadcastId, type Broadcast } from '@belfry/protocol';
import type { Stop } from '@belfry/tasks';
import { Audience } from './audience.ts';
import type { Context } from './context.ts';
import { announceChange, Follower } from './follower.ts';
import { startPolling } from './poller.ts';
import { maxBroadcasts, readBroadcasts, removeBroadcast, setBroadcast } from './sql.ts';
import type { StoredBroadcast } from './sql.ts';

interface Roles {
  /** Only such a node keeps the versions in memory. */
  holdsAgents: boolean;
  /** With a URL, the node offers to poll it. */
  source: string | undefined;
}

/** A node's part in broadcasts. */
export class Broadcasts {
  readonly audience = new Audience();
  readonly #context: Context;
  readonly #follower: Follower | undefined;
  readonly #stopPolling: Stop | undefined;

  /** Waits for the stored versions, so that the first hello gets them, but never for the source. */
  static async start(context: Context, roles: Roles): Promise<Broadcasts> {
    const broadcasts = new Broadcasts(context, roles);
    await broadcasts.#follower?.refresh();
    return broadcasts;
  }

  private constructor(context: Context, { holdsAgents, source }: Roles) {
    this.#context = context;
    if (holdsAgents) this.#follower = new Follower(context, this.audience);
    if (source) this.#stopPolling = startPolling(context, source, () => this.#changed());
  }

  list(): Promise<StoredBroadcast[]> {
    return readBroadcasts(this.#context.database);
  }

  /** The version holds until the source changes its own. Returns why not, if it is refused. */
  async set(broadcast: Broadcast): Promise<string | undefined> {
    const fault = faultOfBroadcast(broadcast);
    if (fault) return fault;
    if (!(await setBroadcast(this.#context.database, broadcast))) {
      return `There are already ${maxBroadcasts} broadcasts. Remove one with "belfry admin broadcast --remove".`;
    }
    const [id, version] = broadcast;
    this.#context.log.info({ id, version }, 'A broadcast was set by hand');
    await this.#changed();
    return undefined;
  }

  /** Returns whether there was one. Agents are not told: no frame could say it. */
  async remove(id: string): Promise<boolean> {
    if (!isBroadcastId(id) || !(await removeBroadcast(this.#context.database, id))) return false;
    this.#context.log.info({ id }, 'A broadcast was removed');
    await this.#changed();
    return true;
  }

  async close(): Promise<void> {
    await this.#stopPolling?.();
    await this.#follower?.close();
    this.audience.close();
  }

  async #changed(): Promise<void> {
    announceChange(this.#context);
    await this.#follower?.refresh();
  }
}
