import { setTimeout as sleep } from 'node:timers/promises';
import { BelfryNode } from '../support/belfry/command.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';
import { release } from './release.ts';

/** A rolling update and its way back, on one PostgreSQL, one NATS and one Redis. */
describe('its nodes, beside those of today', () => {
  const cluster = onDemand();
  const http = new Http(cluster);
  const settings = { pushRate: 0, redeliverAfter: 2, publicUrl: 'https://localhost:8443' };
  /** By id, the route of each accepted message. */
  const accepted = new Map();
  const [arrived, agents, senders, refusals] = [new Set(), [], [], new Set()];
  let receipts;

  async function addOld() {
    const node = new BelfryNode([], await cluster.settingsWith(settings));
    cluster.nodes.push(Object.assign(node, { launch: release.launch }));
    return node.start();
  }

  async function connect(agent, node, name) {
    const socket = await Socket.open(cluster, { node });
    socket.ws.on('message', (data) => {
      const frame = JSON.parse(data);
      if (frame.messageType !== 'notification') return;
      arrived.add(frame.version);
      socket.acknowledge(frame);
    });
    const { uaid } = await socket.ask({ messageType: 'hello', uaid: agent.uaid });
    expect(uaid).toBe(agent.uaid ?? uaid);
    agent.endpoint ??= (await socket.register()).pushEndpoint;
    return Object.assign(agent, { uaid, socket, name });
  }

  /** Connects agents to a node, and waits until it has evicted each from the one that had it. */
  async function move(some, node, name) {
    for (const agent of some) {
      const { socket } = agent;
      await connect(agent, node, name);
      await socket.closed();
    }
  }

  /** Every third asks for a receipt. The others take the shorter way, where there is one. */
  async function send(number) {
    const [{ node, name }, agent] = [senders[number % senders.length], agents[number % 7]];
    const link = `<${receipts}>; rel="urn:ietf:params:push:receipt"`;
    const headers = number % 3 === 0 ? { prefer: 'respond-async', link } : {};
    const { status, id } = await http.send(at(node, agent.endpoint), 'text', headers);
    if (id) accepted.set(id, { route: `${name} to ${agent.name}`, status });
    else refusals.add(status);
  }

  async function haveCarried(...routes) {
    const from = accepted.size;
    const count = (route) =>
      [...accepted.values()].slice(from).filter((one) => one.route === route).length;
    // In steps, so that it is a route that stands still which fails, and not a slow machine.
    for (let wanted = 10; wanted <= 100; wanted += 10) {
      await until(() => routes.every((route) => count(route) >= wanted), routes.join(', '));
    }
  }

  test('under load and in both directions, no message or receipt is lost', async () => {
    const old = await addOld();
    senders.push({ node: old, name: 'old' });
    agents.push(...(await inParallel(7, 7, () => connect({}, old, 'old'))));
    const first = await http.send(at(old, agents[0].endpoint), '', { prefer: 'respond-async' });
    accepted.set(first.id, first);
    ({ receipts } = first);
    let [sending, number] = [true, 0];
    const load = inParallel(6, 6, async () => {
      while (sending) await Promise.all([send(number++), sleep(10)]);
    });

    let today;
    try {
      await haveCarried('old to old');
      // It migrates the database under the old node.
      today = await cluster.add(settings);
      senders.push({ node: today, name: 'new' });
      await move(agents.slice(0, 4), today, 'new');
      await haveCarried('old to old', 'old to new', 'new to old', 'new to new');

      // The way back: an old node starts on the new schema, and evicts from the new node.
      const another = await addOld();
      senders[0] = { node: another, name: 'another' };
      await move(agents.slice(0, 2), another, 'another');
      await haveCarried('another to new', 'new to another');
    } finally {
      sending = false;
      await load;
    }

    await until(() => [...accepted.keys()].every((id) => arrived.has(id)), 'every message');
    // Only a migration that holds the tables may put a sender off.
    expect([...refusals].filter((status) => status !== 503)).toEqual([]);
    const owed = [...accepted].filter(([, { status }]) => status === 202).map(([id]) => id);
    for (const node of [old, today]) {
      const reader = await eventMonitor(http, at(node, receipts));
      const read = () => new Map(reader.items.map(({ id, status }) => [id, status]));
      await until(() => read().size >= owed.length, 'every receipt');
      expect(read()).toEqual(new Map(owed.map((id) => [id, 204])));
      reader.close();
    }
    await until(async () => (await cluster.sql('select from belfry.messages')).length === 0);
  }, 180_000);

  test('a message with a TTL of 0 passes in both directions', async () => {
    const [old, today] = cluster.nodes;
    await expectDelivery(http, old, today);
    await expectDelivery(http, today, old);
  });
});
