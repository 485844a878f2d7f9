import { randomUUID } from 'node:crypto';
import { LocalBus } from '@belfry/cluster';
import { randomId } from '@belfry/protocol';
import { Counters, Holders, startDelivery } from '../../packages/delivery/src/index.ts';
import { Tasks } from '../../packages/tasks/src/index.ts';
import { Database } from '../../packages/store/src/index.ts';
import { Agent } from '../../services/connection/src/websocket/agent.ts';
import { choresOn } from '../support/belfry/chores.ts';
import { deliveredWithinMs } from '../support/belfry/health.ts';
import { Postgres, silentLog as log } from '../support/database/postgres.ts';
import { until } from '../support/wait.ts';

/* A node in this process, so that a test can hold back the database's answer to a `register`. */

const counters = new Counters();
let postgres, database, holders, delivery, beforeAnswer;

beforeAll(async () => {
  postgres = await Postgres.start();
  database = await Database.open(postgres.url, 'alone', log);
  const query = database.query.bind(database);
  database.query = async (statement, values) => {
    const rows = await query(statement, values);
    if (statement.name === 'subscribe') await beforeAnswer?.(rows[0]);
    return rows;
  };
  holders = await Holders.load(database);
  const [bus, tasks, ignore] = [new LocalBus(), new Tasks(log), () => undefined];
  const sizes = { maxBody: 99, maxBacklog: 9, maxStored: 1e6, maxReceiptSubscriptions: 9 };
  const limits = { ...sizes, maxSetSize: 9, maxTtl: 60, redeliverAfter: 60 };
  const timings = { accepted: ignore, delivered: ignore, batched: ignore };
  const chores = choresOn(database, tasks, bus);
  const context = { database, bus, holders, limits, tasks, chores, counters, timings, log };
  const ownership = { claim: ignore, release: ignore };
  delivery = startDelivery(context, ownership, { pushRate: 0, subscribeRate: 0 });
});
afterAll(async () => {
  await delivery.close();
  holders.close();
  await database.close();
});

async function register() {
  const received = [];
  const agent = await Agent.find(randomId(), {
    context: { delivery, origins: { ingress: 'https://push.example' } },
    address: '192.0.2.1',
    pass: delivery.gate.passOf(),
    open: true,
    room: () => 9,
    send: (messages) => received.push(...messages),
  });
  const endpoint = await agent.register(randomUUID(), false);
  return { pushToken: endpoint.split('/').at(-1), received };
}

const push = (pushToken) =>
  delivery.acceptor.accept({ pushToken, ttl: 60, urgency: 2, headers: {}, body: Buffer.of(1) }, 1);

test('a new agent gets its first message with no read of its mailbox', async () => {
  // One whose statement overlaps a round of repair does read.
  const { pushToken, received, reads } = await until(async () => {
    const [{ epoch }, { reads }] = [delivery.mailboxes, counters];
    const agent = await register();
    return delivery.mailboxes.epoch === epoch && { ...agent, reads };
  });
  const { id } = await push(pushToken);
  await until(() => received.length > 0);
  expect([received[0].id, counters.reads]).toEqual([id, reads]);
});

test('one that was stored rounds of repair before it could listen misses nothing', async () => {
  const round = async () => Number((await postgres.sql('table belfry.repair'))[0].round);
  let id;
  beforeAnswer = async ({ pushToken }) => {
    ({ id } = await push(pushToken));
    const first = await round();
    await until(async () => (await round()) >= first + 4, 'four rounds of repair');
  };
  const { received } = await register();
  expect(await until(() => received[0], 'the message', deliveredWithinMs)).toMatchObject({ id });
});
