import { Closing } from '../../packages/protocol/src/index.ts';
import { judgeDeliveries } from '../faults/judge-deliveries.ts';
import { Message } from '../faults/message.ts';
import { Timeline } from '../faults/timeline.ts';

export const ttl = 86_400;
const rebalancing = new Closing('rebalancing').message;
/** The service's default. */
const redeliverAfterMs = 60_000;

/**
 * Everything that the sender and the agents saw. A message is known by its number, which begins its
 * body, and an agent by its id. Times are `performance.now()`.
 */
export class Ledger {
  timeline = new Timeline();
  messages = [];
  agents = new Map();
  /** Agents that were dropped, and have not come back. */
  away = new Set();
  /** Accepted messages that have not arrived. */
  owed = new Set();
  drops = 0;
  /** How often an agent had to try again, by cause. */
  retries = new Map();
  /** Whether nodes have been added, so that the others may send agents to them. */
  isUneven = false;
  #size;
  #complaints = [];
  /** From when each node may drop its agents. */
  #doomed = new Map();

  /** `size` is how many agents there are to be. */
  constructor(size) {
    this.#size = size;
  }

  joined(id, path) {
    this.agents.set(id, { id, path });
  }

  retrying(id, cause) {
    this.retries.set(cause, (this.retries.get(cause) ?? 0) + 1);
  }

  gaveUp(id, cause) {
    this.complain(`agent ${id} gave up: ${cause}`);
  }

  /** A node is about to be killed or drained. */
  doom(node) {
    this.#doomed.set(node, performance.now());
  }

  dropped(id, node, cause, at) {
    this.drops++;
    this.away.add(id);
    this.timeline.disconnected(this.agents.get(id), at);
    if (at >= this.#doomed.get(node)) return;
    if (this.isUneven && cause.includes(rebalancing)) return;
    this.complain(`agent ${id} was dropped by a living node: ${cause}`);
  }

  moved(id, node) {
    this.agents.get(id).movedTo = node;
  }

  /** The ids of all agents, with those of one node together. Each node began with a range of ids. */
  idsByNode() {
    const nodeOf = ({ movedTo = '' }) => movedTo;
    const order = (a, b) =>
      nodeOf(a) === nodeOf(b) ? a.id - b.id : nodeOf(a) < nodeOf(b) ? -1 : 1;
    return [...this.agents.values()].sort(order).map(({ id }) => id);
  }

  /** It has been greeted with the uaid that it had. */
  returned(id, at) {
    this.away.delete(id);
    this.timeline.connected(this.agents.get(id), at);
  }

  sending(id) {
    const message = new Message(this.messages.length, this.agents.get(id), { ttl });
    this.messages.push(message);
    return message;
  }

  answered(message, status) {
    if (status !== 201) {
      if (status !== 503) this.complain(`message ${message.number} was answered ${status}`);
      return this.unanswered(message, status);
    }
    Object.assign(message, { fate: 'accepted', answeredAt: performance.now() });
    if (message.deliveries.length === 0) this.owed.add(message);
  }

  unanswered(message, code) {
    Object.assign(message, { code, failedAt: performance.now() });
  }

  delivered(id, number, at) {
    const message = this.messages[number];
    if (!message) return this.complain(`agent ${id} got message ${number}, which nobody sent`);
    if (message.agent.id !== id) return this.complain(`message ${number} went to the wrong agent`);
    message.deliveries.push({ at, unreadSince: at });
    message.acknowledged = true;
    this.owed.delete(message);
  }

  complain(text) {
    this.#complaints.push(text);
  }

  /** Each broken promise, as a sentence. */
  violations() {
    const rules = { timeline: this.timeline, redeliverAfterMs };
    const faultsOf = (message) =>
      judgeDeliveries(message, rules)
        .filter(Boolean)
        .map((fault) => `message ${message.number} ${fault}`);
    const reached = new Set(
      this.messages.filter(({ deliveries }) => deliveries.length > 0).map(({ agent }) => agent),
    );
    const unreached = this.#size - reached.size;
    return [
      ...this.#complaints,
      ...[...this.away].map((id) => `agent ${id} did not come back under its uaid`),
      ...this.messages.flatMap(faultsOf),
      ...(unreached > 0 ? [`${unreached} of ${this.#size} agents never got a message`] : []),
    ];
  }
}
