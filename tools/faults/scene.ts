import { setTimeout as sleep } from 'node:timers/promises';
import { metricOf, reportedWithinMs } from '../../tests/support/belfry/health.ts';
import { until } from '../../tests/support/wait.ts';
import { followAlarms } from './alarms.ts';

/** What the steps of a fault are given: the `rig`, the `load`, and how long an outage is to last. */
export class Scene {
  #beganAt;
  #alarms;

  constructor(rig, load, outageMs) {
    Object.assign(this, { rig, load, outageMs, ledger: load.ledger });
  }

  /** To be called as the fault begins. */
  mark() {
    this.#beganAt = performance.now();
    this.#alarms = new Map(this.rig.nodes.map((node) => [node, followAlarms(node)]));
  }

  /** Waits until the fault has lasted this long. */
  lasted(ms = this.outageMs) {
    return sleep(Math.max(0, this.#beganAt + ms - performance.now()));
  }

  /** Waits until no fault of these kinds lasts. Only one that overlaps this one can. */
  without(...kinds) {
    return until(() => !this.ledger.timeline.lasts(kinds), `the end of ${kinds}`, 60_000);
  }

  stop(node, signal) {
    node.livingSince = Infinity;
    return node.stop(signal);
  }

  setFrozen(node, frozen) {
    node.child.signal(frozen ? 'SIGSTOP' : 'SIGCONT');
    Object.assign(node, { frozen, livingSince: frozen ? Infinity : performance.now() });
    this.load.report();
  }

  /** A node does not start without its database. */
  async revive(node) {
    await this.without('postgres');
    await this.rig.revive(node);
    node.livingSince = performance.now();
  }

  /** Makes sure that some agents, by default half, are on a node, and returns them. */
  async gatherOn(node, agents = this.load.agents.filter((_, index) => index % 2 === 0)) {
    const end = this.ledger.timeline.fault('agents');
    for (const agent of agents) if (agent.node !== node) agent.hop(node)?.destroy();
    await Promise.all(agents.map((agent) => agent.attached()));
    end();
    return agents;
  }

  /** Waits for what is promised within 15 s of the fault's start, and complains if it does not come. */
  async inTime(what, isSo, countedMs = (from, to) => this.ledger.timeline.countedMs(from, to)) {
    for (;;) {
      const isLate = countedMs(this.#beganAt, performance.now()) > reportedWithinMs;
      if (await isSo()) return;
      if (isLate) return this.ledger.complain(`15 s were not enough for ${what}`);
      await sleep(250);
    }
  }

  /** Each of the nodes has to show the back end as down, and say why in one line of its log. */
  async shown(backEnd, cause, nodes = this.rig.nodes) {
    await this.reported(backEnd, 0, nodes);
    for (const node of nodes.filter((one) => this.#isUntouched(one))) {
      const alarms = () => this.#alarms.get(node)(backEnd);
      const what = `${node.settings.nodeName} to log the cause`;
      await this.inTime(what, () => alarms().length > 0, this.#clockOf(backEnd));
      const [line, ...more] = alarms();
      if (line && (more.length > 0 || !cause.test(line))) {
        this.ledger.complain(`one line with ${cause} was due, not ${alarms().join(' ')}`);
      }
    }
  }

  /** Each of the nodes has to show the back end as up (1) or down (0). */
  reported(backEnd, value, nodes = this.rig.nodes) {
    const series = `belfry_backend_up{backend="${backEnd}"}`;
    const check = (node) => {
      const says = async () =>
        !this.#isUntouched(node) || (await metricOf(node, series).catch(String)) === value;
      const what = `${node.settings.nodeName} to show ${series} as ${value}`;
      return this.inTime(what, says, this.#clockOf(backEnd));
    };
    return Promise.all(nodes.map(check));
  }

  /** An outage of PostgreSQL may hide another fault, but never itself. */
  #clockOf(backEnd) {
    return backEnd === 'postgres' ? (from, to) => to - from : undefined;
  }

  /** A node that an overlapping fault has stopped or frozen cannot be asked. */
  #isUntouched(node) {
    return (node.livingSince ?? 0) <= this.#beganAt;
  }
}
