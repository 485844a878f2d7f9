import { NotFound, type ControlHandlers, type Directory, type NodeAddress } from '@belfry/cluster';
import type { Ownership, ReceivedResponse, ResponseOf } from '@belfry/cluster';
import { formatHolder, parseHolder, type Delivery, type Holder } from '@belfry/delivery';
import { parseUuid, urgencies } from '@belfry/protocol';
import { clientKey } from '@belfry/runtime';
import { inspect, nobody, takeCensus, type Database } from '@belfry/store';
import type { ControlPort } from './control-port.ts';
import { activityOf, topOf } from './top.ts';

/** What the control API can see and do in this process. */
export interface Controlled {
  control: ControlPort;
  database: Database;
  directory: Directory | undefined;
  ownership: Ownership;
  delivery: Delivery;
  /** How many each client address has open. */
  connections(): Iterable<[address: string, count: number]>;
  describe(): ResponseOf<'Describe'>;
  drain(): Omit<ResponseOf<'Drain'>, 'node'>;
}

const redisDown = 'Redis cannot be reached, so only the asked node is known.';

export function controlHandlers(node: Controlled): ControlHandlers {
  const { database, directory, ownership, delivery } = node;
  const { self, client } = node.control;

  /** The other nodes. What cannot be found out is added to `warnings`. */
  async function peers(warnings: string[]): Promise<NodeAddress[]> {
    const nodes = await directory?.nodes().catch(() => void warnings.push(redisDown));
    return nodes?.filter(({ name }) => name !== self.name) ?? [];
  }

  /** Redis says where to ask; the node says whether the monitor is still there. */
  async function holderOf(resourceId: string): Promise<string[]> {
    if (ownership.holds(resourceId)) return [self.name];
    const owner = await directory?.ownerOf(resourceId);
    if (!owner) return [];
    return (await client.call(owner.address, 'Holds', { resourceId })).held ? [owner.name] : [];
  }

  const activity = (wanted: Holder[]): ReceivedResponse<'Activity'> => ({
    clients: activityOf(delivery.holders, node.connections(), wanted),
  });

  function holderNamed(text: string): Holder {
    const address = clientKey(text.replace(/\/64$/, ''));
    const holder =
      parseHolder(text) ?? (address === 'unknown' ? nobody : delivery.holders.hash(address));
    if (holder === nobody)
      throw new NotFound('That is neither the id nor the address of a holder.');
    return holder;
  }

  return {
    Activity: ({ holders }) => activity(holders),
    Describe: () => node.describe(),
    Holds: ({ resourceId }) => ({ held: ownership.holds(resourceId) }),
    Evict({ claims }): object {
      for (const { resourceId, at } of claims) ownership.yieldTo(resourceId, at);
      return {};
    },

    async Status(): Promise<ResponseOf<'Status'>> {
      const warnings: string[] = [];
      const describe = (peer: NodeAddress): Promise<ResponseOf<'Describe'>> =>
        client.call(peer.address, 'Describe', {}, 1_000).catch((error: unknown) => {
          warnings.push(`${peer.name} does not answer at ${(error as Error).message}`);
          return { ...peer, state: 'unreachable' };
        });
      const [others, backlog] = await Promise.all([
        peers(warnings).then((found) => Promise.all(found.map(describe))),
        takeCensus(database).catch(() => void warnings.push('The database cannot be reached.')),
      ]);
      const nodes = [node.describe(), ...others];
      nodes.sort((a, b) => String(a.name).localeCompare(String(b.name)));
      return { nodes, backlog, warnings };
    },

    async Inspect({ subscriptionId }): Promise<ResponseOf<'Inspect'>> {
      const found = parseUuid(subscriptionId) && (await inspect(database, subscriptionId));
      if (!found)
        throw new NotFound('There is no such subscription: it is unknown, deleted or expired.');
      const warnings: string[] = [];
      const holders = await Promise.all(
        [found.setId, subscriptionId].map((id) =>
          holderOf(id).catch((error: unknown) => {
            warnings.push(`Other nodes could not be asked: ${(error as Error).message}`);
            return [];
          }),
        ),
      );
      return {
        ...found,
        subscriptionId,
        connectedTo: [...new Set(holders.flat())],
        waiting: found.waiting.map((message) => ({
          ...message,
          expiresAt: message.expiresAt ?? 0,
          urgency: Object.keys(urgencies)[message.urgency],
        })),
        warnings: [...new Set(warnings)],
      };
    },

    async Top(): Promise<ResponseOf<'Top'>> {
      const warnings: string[] = [];
      const others = await peers(warnings);
      const top = await topOf(database, delivery, async (holders) => {
        const asked = others.map((peer) =>
          client.call(peer.address, 'Activity', { holders }, 1_000).catch((error: unknown) => {
            warnings.push(`${peer.name} does not answer at ${(error as Error).message}`);
            return { clients: [] };
          }),
        );
        return [activity(holders), ...(await Promise.all(asked))].flatMap(({ clients }) => clients);
      });
      return { ...top, warnings: [...new Set(warnings)] };
    },

    async Purge({ holder: name, from }): Promise<ResponseOf<'Purge'>> {
      const holder = holderNamed(name);
      const progress = await delivery.purge(holder, from ?? { stage: 0, page: 0 });
      return { id: formatHolder(holder), ...progress };
    },

    async Drain({ node: wanted }): Promise<ResponseOf<'Drain'>> {
      const matches = ({ name, address }: NodeAddress): boolean => [name, address].includes(wanted);
      if (matches(self)) return { node: self.name, ...node.drain() };
      const warnings: string[] = [];
      const others = await peers(warnings);
      const peer = others.find(matches);
      if (peer) return client.call(peer.address, 'Drain', { node: peer.name });
      const names = [self, ...others].map(({ name }) => name).join(', ');
      throw new NotFound([`There is no such node. The nodes are ${names}.`, ...warnings].join(' '));
    },
  };
}
