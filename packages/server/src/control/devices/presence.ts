import type { ReceivedResponse } from '@belfry/cluster';
import { latest, refusalsKept, type Delivery } from '@belfry/delivery';
import type { DeviceRow } from '@belfry/store';
import type { Peers } from '../peers.ts';

export type Device = ReceivedResponse<'Devices'>['devices'][number];
type Recalled = ReceivedResponse<'Recall'>;

/** What this node knows of some sets and subscriptions. */
export function recallHere(
  { mailboxes, journal }: Delivery,
  node: string,
  ids: readonly string[],
): Recalled {
  const wanted = new Set(ids);
  const { accepted, delivered, disconnects, refusals, acceptedAt } = journal.recall(ids);
  return {
    open: mailboxes
      .scopes()
      .flatMap(({ id, setId }) => (setId && wanted.has(setId) ? { id, setId } : [])),
    accepted: accepted ? [{ at: accepted.acceptedAt, ttl: accepted.ttl }] : [],
    deliveries: (delivered ? [delivered] : []).map(
      ({ deliveredAt, subscriptionId, seq, stored, answer }) => ({
        at: deliveredAt,
        node,
        subscriptionId,
        seq: stored ? seq : 0,
        unacknowledged: false,
        answer,
      }),
    ),
    disconnects: Object.fromEntries(disconnects.map(([id, last]) => [id, { ...last, node }])),
    refusals: refusals.map((refusal) => ({ ...refusal, node, outdated: false })),
    acceptedAt,
  };
}

/** The first ids after `after`, of the sets that are connected to this node. */
export function connectedHere({ mailboxes }: Delivery, after: string, limit: number): string[] {
  const ids = mailboxes.scopes().flatMap(({ setId }) => (setId && setId > after ? setId : []));
  return [...new Set(ids)].sort().slice(0, limit);
}

/** What all nodes know of some sets and subscriptions. */
export class Presence {
  readonly #byNode: [node: string, recalled: Recalled][];

  static async ask(
    peers: Peers,
    delivery: Delivery,
    self: string,
    ids: string[],
  ): Promise<Presence> {
    const others = await peers.ask('Recall', { ids });
    return new Presence([[self, recallHere(delivery, self, ids)], ...others]);
  }

  private constructor(byNode: [string, Recalled][]) {
    this.#byNode = byNode;
  }

  /** The nodes that deliver to a set, or to one of its subscriptions. */
  nodesOf(setId: string, subscriptionId: string | null = null): string[] {
    const delivers = (open: Recalled['open'][number]): boolean =>
      open.setId === setId && (!subscriptionId || [setId, subscriptionId].includes(open.id));
    return this.#byNode.flatMap(([node, { open }]) => (open.some(delivers) ? node : [])).sort();
  }

  lastDisconnect(setId: string): Recalled['disconnects'][string] | undefined {
    return latest(
      1,
      this.#all(({ disconnects }) => disconnects[setId] ?? []),
    )[0];
  }

  get lastAccepted(): Recalled['accepted'][number] | undefined {
    return latest(
      1,
      this.#all(({ accepted }) => accepted),
    )[0];
  }

  get lastDelivery(): Recalled['deliveries'][number] | undefined {
    return latest(
      1,
      this.#all(({ deliveries }) => deliveries),
    )[0];
  }

  get lastRefusals(): Recalled['refusals'] {
    return latest(
      refusalsKept,
      this.#all(({ refusals }) => refusals),
    ).map((refusal) => ({ ...refusal, outdated: this.hasAcceptedSince(refusal.id, refusal.at) }));
  }

  hasAcceptedSince(subscriptionId: string, time: number): boolean {
    return this.#byNode.some(([, { acceptedAt }]) => (acceptedAt[subscriptionId] ?? 0) > time);
  }

  /** The database notes a visit once an hour at most; the nodes know better while they run. */
  deviceOf(row: DeviceRow, now: number): Device {
    const connectedTo = this.nodesOf(row.id);
    const left = this.lastDisconnect(row.id)?.at ?? 0;
    const seenAt = connectedTo.length > 0 ? now : Math.max(row.seenAt, left);
    return { ...row, invitation: row.invitation ?? '', kind: row.kind ?? '', connectedTo, seenAt };
  }

  #all<Event>(pick: (recalled: Recalled) => Event | Event[]): Event[] {
    return this.#byNode.flatMap(([, recalled]) => pick(recalled));
  }
}
