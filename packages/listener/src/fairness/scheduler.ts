import { customerOf, Problem } from '@belfry/protocol';
import type { Demand } from './demand.ts';
import { shareUsed } from './shares.ts';
import type { Waste } from './waste.ts';

/**
 * How much one address may have at work, in requests. The shortest queue in front of the database takes 2,000,
 * so there is room in it even for someone who comes after a burst. Among others, an address still
 * has a full batch of messages waiting behind the one that is being committed.
 */
const widths = { alone: 1_024, amongOthers: 512, paced: 128 };
/** Twice what the database's queues allow, so nothing is refused here that they would have taken. */
const maxWaitMs = 10_000;
/** With less of the event loop to spare than this, the node is busy. */
const busyBelow = 0.5;

const tickMs = 10;
/** What a paced address may begin in a tick, on a node with no time to spare and on an idle one. */
const pace = { least: 2, idle: 8, catchingUp: 64 };
/** A node with time to spare catches up on what waits by this age, so as not to refuse it. */
const catchUpMs = 6_000;
/** A refusal takes time too, so a great many are spread out. */
const refusalsInATick = 32;

interface Waiter {
  cost: number;
  since: number;
  resolve: () => void;
  reject: (problem: Problem) => void;
}

/** The work of one address. It exists while there is any. */
interface Lane {
  readonly client: string;
  readonly waiting: Waiter[];
  waitingCost: number;
  atWork: number;
  paced: boolean;
  /** While it is paced, what it may still begin in this tick. */
  allowance: number;
}

/**
 * Decides when the work of each address begins: at once, unless the address has a great deal at
 * work already, or is paced. It is paced when it is over its budget of waste on a busy node that
 * others are asking for, and stays so until it asks for no more than the pace.
 *
 * Whatever waits here holds a request or a connection, and is bounded with those.
 */
export class Scheduler {
  readonly #waste: Waste;
  readonly #demand: Pick<Demand, keyof Demand>;
  readonly #lanes = new Map<string, Lane>();
  /** The lanes that are paced or have something waiting. The ticker runs while there are any. */
  readonly #delayed = new Set<Lane>();
  #ticker: NodeJS.Timeout | undefined;

  constructor(waste: Waste, demand: Pick<Demand, keyof Demand>) {
    this.#waste = waste;
    this.#demand = demand;
  }

  get waiting(): number {
    return [...this.#delayed].reduce((sum, lane) => sum + lane.waiting.length, 0);
  }

  paces(address: string): boolean {
    const client = customerOf(address);
    if (!this.#waste.isOverBudget(client) || !this.#demand.hasOthersThan(client)) return false;
    return Boolean(this.#lanes.get(client)?.paced) || this.#demand.spare < busyBelow;
  }

  /** Returns nothing if the work may begin now. Unless it is refused, `leave` has to follow. */
  enter(address: string, cost: number): Promise<void> | undefined {
    const client = customerOf(address);
    // Nobody is slowed down for the sake of a flood, such as one of two untrusted proxies carries.
    if (!this.#waste.isOverBudget(client)) this.#demand.asked(client);
    const lane = this.#laneOf(client);
    lane.paced = this.paces(client);
    if (lane.waiting.length === 0 && this.#mayBegin(lane)) return void this.#begin(lane, cost);
    this.#delayed.add(lane);
    this.#ticker ??= setInterval(() => this.#tick(), tickMs).unref();
    lane.waitingCost += cost;
    return new Promise((resolve, reject) => {
      lane.waiting.push({ cost, since: performance.now(), resolve, reject });
    });
  }

  leave(client: string, cost: number): void {
    const lane = this.#laneOf(customerOf(client));
    lane.atWork -= cost;
    this.#advance(lane);
  }

  #laneOf(client: string): Lane {
    let lane = this.#lanes.get(client);
    if (!lane) {
      lane = { client, waiting: [], waitingCost: 0, atWork: 0, paced: false, allowance: 0 };
      this.#lanes.set(client, lane);
    }
    return lane;
  }

  #mayBegin({ client, atWork, paced, allowance }: Lane): boolean {
    if (paced) return allowance > 0 && atWork < widths.paced;
    if (atWork < widths.amongOthers) return true;
    return atWork < widths.alone && !this.#demand.hasOthersThan(client);
  }

  #begin(lane: Lane, cost: number): void {
    lane.atWork += cost;
    if (lane.paced) lane.allowance -= cost;
  }

  /** Begins what may begin, and forgets a lane that has nothing left. */
  #advance(lane: Lane): void {
    for (let next; this.#mayBegin(lane) && (next = takeNext(lane));) {
      this.#begin(lane, next.cost);
      next.resolve();
    }
    if (lane.atWork === 0 && !this.#delayed.has(lane)) this.#lanes.delete(lane.client);
  }

  #tick(): void {
    for (const lane of this.#delayed) {
      const keptToPace = lane.waiting.length === 0 && lane.allowance > 0;
      lane.paced = !keptToPace && this.paces(lane.client);
      lane.allowance = lane.paced ? Math.min(0, lane.allowance) + this.#paceOf(lane) : 0;
      this.#refuseOverdue(lane);
      if (!lane.paced && lane.waiting.length === 0) this.#delayed.delete(lane);
      this.#advance(lane);
    }
    if (this.#delayed.size > 0) return;
    clearInterval(this.#ticker);
    this.#ticker = undefined;
  }

  #paceOf({ waiting: [oldest], waitingCost }: Lane): number {
    const waitedMs = oldest ? performance.now() - oldest.since : 0;
    const ticksLeft = Math.max(1, (catchUpMs - waitedMs) / tickMs);
    const whenIdle = Math.min(pace.catchingUp, Math.max(pace.idle, waitingCost / ticksLeft));
    return Math.max(pace.least, whenIdle * this.#demand.spare);
  }

  #refuseOverdue(lane: Lane): void {
    const oldest = performance.now() - maxWaitMs;
    let problem: Problem | undefined;
    for (let count = 0; count < refusalsInATick; count++) {
      if ((lane.waiting[0]?.since ?? Infinity) > oldest) return;
      problem ??= this.#demand.hasOthersThan(lane.client) ? shareUsed('requests') : overloaded();
      takeNext(lane)?.reject(problem);
    }
  }
}

function takeNext(lane: Lane): Waiter | undefined {
  const waiter = lane.waiting.shift();
  lane.waitingCost -= waiter?.cost ?? 0;
  return waiter;
}

function overloaded(): Problem {
  return new Problem('overloaded', 'Too many requests are waiting for their turn. Try again.');
}
