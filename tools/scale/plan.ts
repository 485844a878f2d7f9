/** A process may open 20,000 files. The rest is for its back ends, and for an uneven spread. */
const mostOnANode = 19_300;
/** One is killed, and one is drained. */
const lostNodes = 2;
const mostAgents = 1_000_000;

/** The sizes and times of a run, with defaults for what `wishes` leaves out. */
export function planOf(wishes = {}) {
  const { agents = 500_000 } = wishes;
  const fewestNodes = Math.ceil(agents / mostOnANode) + lostNodes;
  const plan = {
    agents,
    nodes: fewestNodes,
    /** Messages a second. */
    rate: 100,
    /** How long each state is watched, and the least that each fault is. */
    phaseSeconds: 30,
    /** How long a back end stays down. */
    outageSeconds: 5,
    drainSeconds: 30,
    /** A dropped agent comes back at a random time within this. */
    returnSeconds: 5,
    /** The service's default under TLS. */
    pingInterval: 120,
    ...wishes,
  };
  const ranges = {
    agents: [30, mostAgents],
    nodes: [fewestNodes, Math.min(100, agents)],
    rate: [10, 5_000],
    phaseSeconds: [1, 300],
    pingInterval: [1, 3_600],
  };
  for (const [name, [least, most]] of Object.entries(ranges)) {
    if (Number.isInteger(plan[name]) && plan[name] >= least && plan[name] <= most) continue;
    const words = name.replace(/[A-Z]/g, ' $&').toLowerCase();
    throw new RangeError(`The ${words} must be a whole number from ${least} to ${most}.`);
  }
  return plan;
}

/** The ids of the agents that begin on one node. */
export function shareOf({ agents, nodes }, index) {
  const [from, to] = [index, index + 1].map((edge) => Math.floor((edge * agents) / nodes));
  return { from, to };
}
