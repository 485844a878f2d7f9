import { getPriority, setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Signer } from '../../packages/bench/src/signer.ts';
import { seeded, seed } from '../faults/seeded.ts';
import { inParallel } from '../../tests/support/wait.ts';
import { Cluster } from './cluster.ts';
import { deliveryFigures, measurePhase } from './figures.ts';
import { Generators } from './generators.ts';
import { Ledger } from './ledger.ts';
import { shareOf } from './plan.ts';
import { stepsOf } from './steps.ts';
import { connections, Traffic } from './traffic.ts';

/** Few at a time, so that each node has enough new agents for its batches. */
const nodesFillingAtOnce = 2;
const [firstWave, waveGrowth] = [95, 1.18];
const recoverWithinMs = 180_000;
const stalledAfterMs = 60_000;
/** The last round sends as fast as it is answered, but not further ahead of delivery than this. */
const mostOwed = 2_000;

/** Fills a cluster, takes it through every step, and judges the ledger. `releaseAll` clears up. */
export class ScaleRun {
  phase = 'Starting';
  #phases = [];
  #onPhase;

  /** `onPhase` is given the figures of each phase as it ends. */
  constructor(plan, onPhase = () => undefined) {
    this.plan = plan;
    this.#onPhase = onPhase;
    this.ledger = new Ledger(plan.agents);
  }

  async perform() {
    const { plan, ledger } = this;
    const signer = new Signer();
    this.cluster = await Cluster.start(plan);
    this.generators = await Generators.start(plan, signer.publicKey, ledger);
    this.generators.route(this.cluster.living);
    // A back end would have a machine of its own. Here it would get one sixtieth of two cores.
    const many = [...this.cluster.living.map(({ child }) => child), ...this.generators.children];
    for (const { pid } of many) setPriority(pid, Math.min(19, getPriority() + 5));
    const traffic = new Traffic(this.cluster.deployment.ingress[0], signer, ledger);

    await this.#watch('Empty', plan.phaseSeconds / 3);
    await this.#watch('Filling', 0, () => this.#fill());
    await this.#watch('Idle', plan.phaseSeconds);

    const random = seeded(seed);
    traffic.start(plan.rate, () => Math.floor(random() * plan.agents));
    await this.#watch('Steady traffic', plan.phaseSeconds);
    for (const [name, step] of stepsOf(plan)) {
      await this.#watch(name, plan.phaseSeconds, () => this.#survive(step));
    }
    await traffic.stop();
    await this.#watch('A message to every agent', 0, () => this.#sendToAll(traffic));

    const holdAll = async () => (await this.cluster.agentsHeld()) === plan.agents;
    await this.#expect('The nodes hold every agent', holdAll);
    this.generators.check();
    this.phase = 'Stopping';
    await this.generators.stop();
    await this.cluster.deployment.stop().catch(({ message }) => ledger.complain(message));
    return this.results();
  }

  /** Of the phases that have ended. */
  results() {
    const { ledger } = this;
    const phases = this.#phases.map((one) => ({ ...one, ...deliveryFigures(ledger, one.range) }));
    return { phases, violations: ledger.violations() };
  }

  /** A phase lasts until its work is done, and for at least `seconds`. */
  async #watch(name, seconds, work = () => undefined) {
    this.phase = name;
    const end = await measurePhase(this);
    const [recovery] = await Promise.all([work(), sleep(seconds * 1000)]);
    const phase = { name, recovery, ...(await end()) };
    this.#phases.push(phase);
    this.#onPhase({ ...phase, ...deliveryFigures(this.ledger, phase.range) });
  }

  /** In waves, so that no node is ever far enough ahead of the others to rebalance. */
  async #fill() {
    const most = Math.ceil(this.plan.agents / this.plan.nodes);
    for (let held = 0, next = firstWave; held < most; next = Math.ceil(next * waveGrowth)) {
      await this.#fillWave(held, next);
      held = next;
    }
  }

  /** Takes each node from `held` agents to `next`, or to its whole share. */
  async #fillWave(held, next) {
    const { plan, ledger, cluster, generators } = this;
    await inParallel(plan.nodes, nodesFillingAtOnce, async (index) => {
      const share = shareOf(plan, index);
      const [from, to] = [held, next].map((count) => Math.min(share.from + count, share.to));
      generators.join(index, { from, to }, cluster.living[index]);
      for (let missing = from; missing < to;) {
        const count = ledger.agents.size;
        const hasGrown = () => ledger.agents.size > count || ledger.agents.has(missing);
        if (!(await this.#comesTrue(hasGrown, stalledAfterMs))) {
          throw new Error(`Filling has stalled at ${count} agents`);
        }
        while (missing < to && ledger.agents.has(missing)) missing++;
      }
    });
  }

  /** Returns the seconds from the end of a fault until each condition of its recovery held. */
  async #survive({ kind, inflict }) {
    const { timeline } = this.ledger;
    const endFault = timeline.fault(kind);
    const conditions = await inflict(this);
    const endAftermath = timeline.aftermath(kind);
    endFault();
    const began = performance.now();
    const recovery = {};
    conditions['Every node is healthy'] = () => this.cluster.isHealthy();
    for (const [name, condition] of Object.entries(conditions)) {
      const held = await this.#expect(name, condition);
      recovery[name] = held ? (performance.now() - began) / 1000 : undefined;
    }
    endAftermath();
    return recovery;
  }

  /** One node at a time: at full speed, all of them at once would need more cores than there are. */
  async #sendToAll(traffic) {
    const { ledger } = this;
    const ids = ledger.idsByNode();
    await inParallel(ids.length, connections, async (index) => {
      const hasRoom = () => ledger.owed.size < mostOwed;
      if (!hasRoom() && !(await this.#comesTrue(hasRoom, stalledAfterMs))) {
        throw new Error(`Delivery has stalled, with ${ledger.owed.size} messages owed`);
      }
      await traffic.send(ids[index]);
    });
    // Whatever is still owed after this, the ledger calls lost.
    await this.#comesTrue(() => ledger.owed.size === 0, stalledAfterMs);
  }

  /** A server that is too busy to answer one question has not failed yet. */
  async #expect(name, condition) {
    let cause = '';
    const ask = async () => {
      try {
        return await condition();
      } catch (error) {
        cause = `: ${error.message}`;
        return false;
      }
    };
    const held = await this.#comesTrue(ask, recoverWithinMs);
    if (!held) this.ledger.complain(`"${name}" did not come true after "${this.phase}"${cause}`);
    return held;
  }

  /** Asking costs the nodes something, so it is done only a few times a second. */
  async #comesTrue(condition, limitMs) {
    const deadline = performance.now() + limitMs;
    while (!(await condition())) {
      this.generators.check();
      if (performance.now() > deadline) return false;
      await sleep(250);
    }
    return true;
  }
}
