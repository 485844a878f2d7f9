/** How many clients each connection node holds, by its name. */
export type Loads = Record<string, number>;

export const roundMs = 5_000;

/** A node begins above the first of these times the mean, and goes on down to the second. */
const [beginsAt, endsAt] = [1.2, 1.1];
/** Fewer than this are no load worth a reconnect. */
const fewestClients = 100;
const mostPerRound = { share: 0.15, count: 1_000 };
const roundsPerReview = 3;
/** Of those that were moved, the share that has to turn up on lighter nodes. */
const leastYield = 0.1;
const restMs = { first: 5 * 60_000, longest: 6 * 60 * 60_000 };

/** Some rounds of moving, and the loads before them. */
interface Stretch {
  before: Loads;
  rounds: number;
  moved: number;
}

/** Decides how many of one node's clients are to connect again. The balancer chooses where. */
export class Balance {
  readonly #self: string;
  #stretch: Stretch | undefined;
  #rest: { nodes: string; ms: number; until: number } | undefined;

  constructor(self: string) {
    this.#self = self;
  }

  /** Moving has not helped, and is not tried for a while, or until nodes come or go. */
  isResting(now: number): boolean {
    return now < (this.#rest?.until ?? 0);
  }

  /** To be called once a round. Without `loads` the cluster is changing, or in trouble. */
  toMove(loads: Loads | undefined, now: number): number {
    const own = loads?.[this.#self];
    if (!loads || own === undefined) return this.#stop();
    const nodes = Object.keys(loads).sort().join();
    if (this.#rest?.nodes !== nodes) this.#rest = undefined;
    const mean = meanOf(loads);
    const isHeavy = this.#stretch ? own > endsAt * mean : standsOut(own, mean);
    if (!isHeavy || this.isResting(now)) return this.#stop();

    if (this.#stretch?.rounds === roundsPerReview) {
      const helped = this.#hasHelped(this.#stretch, loads);
      this.#stop();
      const ms = Math.min(this.#rest ? 2 * this.#rest.ms : restMs.first, restMs.longest);
      this.#rest = helped ? undefined : { nodes, ms, until: now + ms };
      if (!helped) return 0;
    }
    const stretch = (this.#stretch ??= { before: loads, rounds: 0, moved: 0 });
    // Half the excess, since those of the last round may still be on their way.
    const count = Math.ceil(
      Math.min((own - mean) / 2, own * mostPerRound.share, mostPerRound.count),
    );
    stretch.rounds++;
    stretch.moved += count;
    return count;
  }

  /** Not if the balancer sends them back, or to other heavy nodes, or if they stay away. */
  #hasHelped({ before, moved }: Stretch, loads: Loads): boolean {
    const gainOf = (name: string): number => (loads[name] ?? 0) - (before[name] ?? 0);
    const light = Object.keys(loads).filter((name) => (before[name] ?? 0) < meanOf(before));
    const gained = light.reduce((sum, name) => sum + gainOf(name), 0);
    return gainOf(this.#self) < 0 && gained >= leastYield * moved;
  }

  #stop(): 0 {
    this.#stretch = undefined;
    return 0;
  }
}

/** A balancer that picks at random leaves each node within three times √mean of the mean. */
function standsOut(own: number, mean: number): boolean {
  return own >= fewestClients && own > beginsAt * mean && own - mean > 3 * Math.sqrt(mean);
}

function meanOf(loads: Loads): number {
  const counts = Object.values(loads);
  return counts.reduce((sum, count) => sum + count, 0) / counts.length;
}
