import { totalsOf } from '../support/belfry/control.ts';
import { expectAllKinds, openReaders } from '../support/checks/expect-all-kinds.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { caughtUp, deliveredWithinMs, expectStory, followLog } from '../support/belfry/health.ts';
import { reported } from '../support/belfry/health.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { startRuledNats } from '../support/servers/nats-cluster.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { Postgres } from '../support/database/postgres.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const recovery = 'Connected to NATS again';
let nats, sender, holder;

beforeAll(async () => {
  nats = await startRuledNats();
  sender = await cluster.add({ nodeName: 'sender', natsUrl: nats.url });
  holder = await cluster.add({ nodeName: 'holder', natsUrl: nats.url });
});

async function healthy() {
  await reported([sender, holder], 'nats', 1);
  await caughtUp([sender, holder]);
}
beforeEach(() => nats.reload().then(healthy));

/** TTL 0 is not stored, so it arrives only if the monitor has its place in NATS. */
async function expectLive({ push, messages }) {
  const count = messages.items.length;
  expect((await http.send(at(sender, push), 'live', { ttl: '0' })).status).toBe(201);
  await messages.received(count + 1);
}

async function subjectOf(push) {
  const [{ subject }] = await cluster.sql(
    `select format('belfry.push.%s.%s', belfry.hex(set_id), belfry.hex(id)) as subject
     from belfry.subscriptions where push_token = $1`,
    [push.split('/').at(-1)],
  );
  return subject;
}

test.each([
  ['subscribe', 'belfry.>', /Subscription to "belfry\./],
  ['publish', 'belfry.>', /Publish to "belfry\./],
  ['subscribe', 'belfry.receipt.*', /Subscription to "belfry\.receipt\./],
  ['publish', 'belfry.push.>', /Publish to "belfry\.push\./],
])('while nobody may %s %s, all that is stored arrives', async (act, subject, cause) => {
  const [older, staying] = await inParallel(2, 2, () => openReaders(http, holder));
  const logs = [sender, holder].map(followLog);
  await nats.reload({ deny: { [act]: [subject] } });
  await Promise.all([
    reported([sender, holder], 'nats', 0),
    expectAllKinds(http, sender, older),
    openReaders(http, holder).then((newer) => expectAllKinds(http, sender, newer)),
  ]);

  await nats.reload();
  for (const log of logs) await expectStory(log, cause, recovery);
  await expectLive(staying);
  for (const monitor of [staying.messages, staying.receipts]) monitor.close();
});

test('a publisher that is refused one subject says so, to the sender of a TTL 0 too', async () => {
  const readers = await openReaders(http, holder);
  await nats.reload({ deny: { publish: [await subjectOf(readers.push)] } });
  const unstored = await http.send(at(sender, readers.push), '', { ttl: '0' });
  expectPassing(unstored, 503, 'bus_unavailable');
  await reported([sender], 'nats', 0);
  await expectDelivery(http, sender, holder);
  await expectAllKinds(http, sender, readers);
});

test('the monitor of a set hears of a member whose subject is banned with no error', async () => {
  const { set, push } = await http.subscribe({ node: holder });
  await http.send(push, 'stored');
  const monitor = await eventMonitor(http, set);
  await monitor.received(1);
  await nats.reload({ deny: { subscribe: [await subjectOf(push)] } });
  await http.send(at(sender, push), 'banned');
  expect(await monitor.received(2, deliveredWithinMs)).toMatchObject([{}, { text: 'banned' }]);
  monitor.close();
});

test('an installation with another database disturbs nobody on the same NATS', async () => {
  await cluster.sql('create database other');
  const databaseUrl = cluster.postgres.url.replace(/postgres$/, 'other');
  const other = await cluster.add({ nodeName: 'other', natsUrl: nats.url, databaseUrl });
  await caughtUp([other]);
  const before = await totalsOf(holder);
  const round = async () => Number((await cluster.sql('table belfry.repair'))[0].round);
  const first = await round();
  await until(async () => (await round()) >= first + 8, 'eight rounds of repair');
  expect((await totalsOf(holder)).catchUpReads).toBe(before.catchUpReads);
  expect(other.log).not.toContain('NATS is down');
  await expectDelivery(http, sender, holder);
  await other.stop();
});

test('monitors beyond max_subscriptions get their messages, and their places when there are some', async () => {
  await nats.restart({ maxSubscriptions: 12 });
  await healthy();
  const all = await inParallel(14, 4, async () => {
    const { url, push } = await http.subscribe({ node: holder });
    return { push, messages: await eventMonitor(http, url) };
  });
  await reported([holder], 'nats', 0);
  await inParallel(all.length, all.length, async (n) => {
    await http.send(at(sender, all[n].push));
    await all[n].messages.received(1, deliveredWithinMs);
  });
  await until(() => /maximum subscriptions exceeded.*NATS is down/i.test(holder.log), 'the cause');

  for (const { messages } of all.slice(0, 10)) messages.close();
  await healthy();
  for (const readers of all.slice(10)) await expectLive(readers);
  await nats.restart();
});

test('a body over max_payload arrives, and the limit is named', async () => {
  await nats.restart({ maxPayload: 2_048 });
  await healthy();
  const { push, messages } = await openReaders(http, holder);
  const log = followLog(sender);
  await inParallel(3, 1, () => http.send(at(sender, push), Buffer.alloc(4_096)));
  await messages.received(4, deliveredWithinMs);
  await reported([sender], 'nats', 0);
  expect(log()).toEqual([expect.stringMatching(/NATS is down.*max_payload/)]);
  await nats.restart();
  await until(() => log().at(-1) === recovery, recovery);
});

test('a node starts without NATS, delivers, and takes it up when it comes', async () => {
  await nats.kill();
  const late = await cluster.add({ nodeName: 'late', natsUrl: nats.url });
  expect(await late.readiness()).toMatchObject({ status: 200, backEnds: { nats: false } });
  await expectAllKinds(http, sender, await openReaders(http, late));
  await nats.start();
  await reported([sender, late], 'nats', 1);
  await expectDelivery(http, sender, late);
});

test('with NATS away, a database that has lost commits still feeds open monitors', async () => {
  const { push, messages } = await openReaders(http, holder);
  await nats.kill();
  await cluster.postgres.stop();
  const older = await Postgres.create(cluster.postgres);
  await cluster.postgres.start();
  await reported([sender, holder], 'postgres', 1);
  await inParallel(60, 1, () => cluster.sql('select pg_current_xact_id()'));
  await until(async () => (await http.send(at(sender, push), 'lost')).status === 201);
  await until(() => messages.texts.includes('lost'), 'a message', deliveredWithinMs);

  // A cold copy has the same identity, and gives the same numbers out again.
  await cluster.postgres.stop();
  await reported([sender, holder], 'postgres', 0);
  cluster.postgres.folder = older.folder;
  await cluster.postgres.start();
  await until(async () => (await http.send(at(sender, push), 'again')).status === 201);
  await until(() => messages.texts.includes('again'), 'a message', deliveredWithinMs);
  expect([...new Set(messages.texts)]).toEqual(['first', 'lost', 'again']);
  await nats.start();
});

test('a server that has frozen holds nothing up', async () => {
  const readers = await openReaders(http, holder);
  nats.child.signal('SIGSTOP');
  try {
    await Promise.all([
      reported([sender, holder], 'nats', 0),
      expectAllKinds(http, sender, readers),
    ]);
  } finally {
    nats.child.signal('SIGCONT');
  }
});
