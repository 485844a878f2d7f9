import { setTimeout as sleep } from 'node:timers/promises';
import { at, Http } from '../../tests/support/clients/http.ts';
import { onRelease } from '../../tests/support/scratch.ts';
import { Socket } from '../../tests/support/clients/socket.ts';
import { inParallel, until } from '../../tests/support/wait.ts';
import { Ledger } from './ledger.ts';
import { EventReader, PushAgent, PushReader, SocketAgent } from './parties.ts';
import { pick, seeded } from './seeded.ts';
import { Visitor } from './visitor.ts';

/** A sender goes on to its next message after this long, as it must with a frozen node. */
const patienceMs = 2_000;
const visitorsAtOnce = 3;
/** Server push carries 100 receipts in three round trips. With more senders it would fall behind. */
const lanesForAReader = 16;

/**
 * Agents, senders and receipt readers on one cluster. Each agent has three subscriptions; the
 * third is kept out of the steady load, so that no later message can reveal a loss on it.
 */
export class Load {
  /** How many messages have been accepted, in all ledgers. */
  total = 0;
  /** Whether agents are being sent messages with a TTL of 0 or 1 s. */
  shortLived = true;
  /** Whether messages are being sent that nobody takes, and whose receipts take seconds. */
  expiring = true;
  visitors = new Set();
  /** Every URL and uaid that an agent or a reader has been given. */
  secrets = [];
  #turns = [performance.now(), performance.now()];
  #numbers = 0;
  #busyTopics = new Set();
  #unanswered = new Set();
  #running = false;

  static async create(deployment, { seed, agents, lanes, pauseMs }) {
    const load = Object.assign(new Load(), { deployment, lanes, pauseMs, ca: deployment.ca });
    const http = (load.http = new Http(deployment));
    load.random = seeded(seed);
    load.ledger = new Ledger(deployment);
    load.agents = await inParallel(agents, 4, async (index) => {
      const Kind = index % 4 < 2 ? PushAgent : SocketAgent;
      const agent = new Kind(load, deployment.connection, index);
      await agent.subscribe(Kind === PushAgent ? http : await Socket.greet(deployment), 3);
      for (const subscription of agent.subscriptions) subscription.agent = agent;
      load.secrets.push(...agent.secrets);
      return agent;
    });
    // Nobody ever monitors this one, so what it is sent expires.
    load.absent = await http.subscribe();
    const readers = Math.max(2, Math.ceil(lanes / lanesForAReader));
    load.readers = await inParallel(readers, 1, async (index) => {
      const Kind = [PushReader, EventReader][index % 2];
      const reader = new Kind(load, deployment.receipt, index + (index >> 1));
      const first = await http.send(load.absent.push, '', { ttl: '0', prefer: 'respond-async' });
      load.secrets.push((reader.url = first.receipts));
      return reader;
    });
    const turns = setInterval(() => (load.#turns = [load.#turns[1], performance.now()]), 10);
    onRelease(() => clearInterval(turns));
    for (const party of load.parties) party.hop();
    onRelease(() => load.close());
    return load;
  }

  /** Those who stay. */
  get parties() {
    return [...this.agents, ...this.readers];
  }

  /** What is read now came after the last turn of the event loop but one had looked for it. */
  get unreadSince() {
    this.longestTurnMs = Math.max(this.longestTurnMs, performance.now() - this.#turns[0]);
    return this.#turns[0];
  }

  /** Has everybody tell the ledger whether they are connected to a living node. */
  report() {
    for (const party of [...this.parties, ...this.visitors]) party.report();
  }

  /** Starts the senders and the visitors, with a new ledger. */
  start() {
    this.ledger = new Ledger(this.deployment);
    this.report();
    this.longestTurnMs = 0;
    this.#running = this.shortLived = this.expiring = true;
    const repeat = (lanes, step) =>
      inParallel(lanes, lanes, async () => {
        while (this.#running) await step();
      });
    this.sending = Promise.all([
      repeat(this.lanes, async () => {
        const accepted = (await this.#sendAny()).fate === 'accepted';
        if (!accepted || this.pauseMs) await sleep(accepted ? this.pauseMs : 50);
      }),
      repeat(visitorsAtOnce, () => this.#visit()),
    ]);
  }

  async stop() {
    this.#running = false;
    await this.sending;
    await until(() => this.#unanswered.size === 0, 'every push to have ended');
  }

  close() {
    this.closed = true;
    this.#running = false;
    for (const party of [...this.parties, ...this.visitors]) party.drop();
  }

  /** Waits until `count` more messages have been accepted. */
  async accepted(count) {
    const target = this.total + count;
    await until(() => this.total >= target, `${count} more messages`, 30_000 + count * 20);
  }

  /** Sends one message to the quiet subscription of each of some agents. */
  probe(options, { agents = this.agents, node = undefined } = {}) {
    return inParallel(agents.length, 32, (n) =>
      this.send(agents[n].subscriptions[2], options, node),
    );
  }

  /** Returns the message once it is answered, or patience is at an end. A late answer still counts. */
  async send(subscription, options, node = pick(this.deployment.ingress, this.random)) {
    const reader = pick(this.readers, this.random);
    const message = this.ledger.sending(this.#numbers++, subscription, { ...options, reader });
    const headers = {
      ttl: String(options.ttl),
      prefer: 'respond-async',
      link: `<${reader.url}>; rel="urn:ietf:params:push:receipt"`,
      ...(options.topic && { topic: options.topic }),
    };
    this.#unanswered.add(message);
    // The full stop shows a reader that the body is whole.
    const request = this.http.send(at(node, subscription.push), `${message.number}.`, headers);
    const answer = request.catch(() => ({})).then((response) => this.#enter(message, response));
    let timer;
    await Promise.race([
      answer,
      new Promise((resolve) => (timer = setTimeout(resolve, patienceMs))),
    ]);
    clearTimeout(timer);
    return message;
  }

  #enter(message, { status, headers, id, json }) {
    const { ledger } = this;
    this.#unanswered.delete(message);
    ledger.answered('a push', status, headers);
    Object.assign(message, { status, code: json?.code });
    if (status === 429) message.fate = 'refused';
    if (status !== 202) return void (message.failedAt = performance.now());
    if ((message.id ?? id) !== id) ledger.complain(`${message.number} has two ids`);
    Object.assign(message, { id, fate: 'accepted', answeredAt: performance.now() });
    this.total++;
  }

  async #sendAny() {
    const { random } = this;
    const subscription = pick(pick(this.agents, random).subscriptions.slice(0, 2), random);
    const kind = random();
    if (kind < 0.02 && this.expiring) return this.send(this.absent, { ttl: 2 });
    if (kind < 0.1 && this.shortLived) return this.send(subscription, { ttl: kind < 0.07 ? 1 : 0 });
    if (kind > 0.2 || this.#busyTopics.has(subscription))
      return this.send(subscription, { ttl: 3_600 });
    this.#busyTopics.add(subscription);
    const message = await this.send(subscription, { ttl: 3_600, topic: 'latest' });
    this.#busyTopics.delete(subscription);
    return message;
  }

  async #visit() {
    const visitor = new Visitor(this, this.deployment.connection, pick([0, 1], this.random));
    this.visitors.add(visitor);
    await visitor.visit();
    this.visitors.delete(visitor);
    this.secrets.push(...visitor.secrets);
    await sleep(100);
  }
}
