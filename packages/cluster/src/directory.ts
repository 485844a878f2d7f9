import type { WatchedRedis } from './redis.ts';

/** A process of the cluster, and where its control API listens. */
export interface NodeAddress {
  name: string;
  address: string;
}

type ClaimResult =
  /** `previous` is a live node that has to let go of its claim. */
  | { won: true; previous?: { address: string; at: number } }
  /** A live node has a newer claim. */
  | { won: false };

export const leaseMs = 10_000;
/** Clears what dead nodes left. A live node claims again well before this. */
export const claimLifeMs = 48 * 60 * 60 * 1000;

const nodesKey = 'belfry:nodes';
const ownerKey = (resourceId: string): string => `belfry:owner:${resourceId}`;

// A node's entry is "<end of lease> <address>", by Redis's clock; an owner's is "<at> <node>".
const prelude = `
  local time = redis.call('TIME')
  local now = time[1] * 1000 + math.floor(time[2] / 1000)
  local function address_of(node)
    local lease, address = string.match(redis.call('HGET', KEYS[1], node) or '', '^(%d+) (.+)$')
    return lease and tonumber(lease) > now and address or nil
  end
  local function sweep()
    local live = {}
    for _, node in ipairs(redis.call('HKEYS', KEYS[1])) do
      local address = address_of(node)
      if address then table.insert(live, {node, address}) else redis.call('HDEL', KEYS[1], node) end
    end
    return live
  end`;

const scripts = {
  renew: `${prelude}
    local held = address_of(ARGV[1]) and 1 or 0
    if held == 0 then sweep() end
    redis.call('HSET', KEYS[1], ARGV[1], string.format('%.0f %s', now + ${leaseMs}, ARGV[2]))
    return held`,
  nodes: `${prelude}
    return sweep()`,
  claim: `${prelude}
    local at, node = string.match(redis.call('GET', KEYS[2]) or '', '^(%d+) (.+)$')
    local rival = node and node ~= ARGV[2] and address_of(node)
    if rival and tonumber(at) > tonumber(ARGV[1]) and tonumber(at) <= tonumber(ARGV[3]) then
      return false
    end
    redis.call('SET', KEYS[2], ARGV[1] .. ' ' .. ARGV[2], 'PX', ${claimLifeMs})
    return rival and {rival, at} or {}`,
  release: `
    if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end
    return 0`,
};

type Script<Result> = (keyCount: number, ...args: (string | number)[]) => Promise<Result>;

interface Commands {
  belfry_renew: Script<number>;
  belfry_nodes: Script<[string, string][]>;
  belfry_claim: Script<[address?: string, at?: string] | null>;
  belfry_release: Script<number>;
}

/** Which nodes are alive, and which holds each monitor. All of it can be lost and rebuilt. */
export class Directory {
  readonly #redis: WatchedRedis & Commands;
  readonly #self: NodeAddress;
  #reconnected = false;

  constructor(redis: WatchedRedis, self: NodeAddress) {
    for (const [name, lua] of Object.entries(scripts)) {
      redis.defineCommand(`belfry_${name}`, { lua });
    }
    this.#redis = redis as WatchedRedis & Commands;
    this.#self = self;
    redis.on('ready', () => (this.#reconnected = true));
  }

  /**
   * Extends this node's lease. False means that claims may be missing: the lease had run out, Redis
   * lost its data, or this may be a promoted replica, which has the lease but not the last writes.
   */
  async renew(): Promise<boolean> {
    const { name, address } = this.#self;
    const held = await this.#watched(this.#redis.belfry_renew(1, nodesKey, name, address));
    const unbroken = held === 1 && !this.#reconnected;
    this.#reconnected = false;
    return unbroken;
  }

  get name(): string {
    return this.#self.name;
  }

  async leave(): Promise<void> {
    await this.#redis.hdel(nodesKey, this.#self.name);
  }

  async nodes(): Promise<NodeAddress[]> {
    const live = await this.#watched(this.#redis.belfry_nodes(1, nodesKey));
    return live.map(([name, address]) => ({ name, address }));
  }

  /** A rival's claim that is later than `latest` was made before the clock was set back, and loses. */
  async claim(
    resourceId: string,
    at: number,
    latest = Number.MAX_SAFE_INTEGER,
  ): Promise<ClaimResult> {
    const key = ownerKey(resourceId);
    const rival = await this.#watched(
      this.#redis.belfry_claim(2, nodesKey, key, at, this.#self.name, latest),
    );
    if (rival === null) return { won: false };
    const [address, rivalAt] = rival;
    return { won: true, previous: address ? { address, at: Number(rivalAt) } : undefined };
  }

  async release(resourceId: string, at: number): Promise<void> {
    const claim = `${at} ${this.#self.name}`;
    await this.#watched(this.#redis.belfry_release(1, ownerKey(resourceId), claim));
  }

  /** The name of the node that last claimed one of these resources. */
  async ownerOf(...resourceIds: string[]): Promise<string | undefined> {
    const claims = await this.#watched(this.#redis.mget(resourceIds.map(ownerKey)));
    return claims.find((claim) => claim !== null)?.replace(/^\d+ /, '');
  }

  /** Claims and releases a resource that does not exist. */
  async trial(): Promise<void> {
    const resourceId = `trial:${this.#self.name}`;
    await Promise.all([this.claim(resourceId, 0), this.release(resourceId, 0)]);
  }

  #watched<Result>(command: Promise<Result>): Promise<Result> {
    return this.#redis.health.watched(command);
  }
}
