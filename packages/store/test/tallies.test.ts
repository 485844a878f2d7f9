import { randomUUID } from 'node:crypto';
import { randomId } from '@belfry/protocol';
import fc from 'fast-check';
import pg from 'pg';
import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { inParallel } from '../../../tests/support/wait.ts';
import {
  claimNotifications,
  notificationTable,
  settlementBatcher,
} from '../../fanout/src/sql/notifications.ts';
import { greetingBytes, subscriberBytes } from '../../fanout/src/sql/row-bytes.ts';
import { changeBatcher, spreadChanges } from '../../fanout/src/sql/topic-changes.ts';
import { removeSubscriber, subscribeToTopics } from '../../fanout/src/sql/topic-subscribers.ts';
import * as store from '../src/index.ts';

const holders = [1, 2, 2 ** 48 - 1];
let postgres, database, client;

async function connect() {
  const one = new pg.Client(postgres.url);
  await one.connect();
  return one;
}

beforeAll(async () => {
  postgres = await Postgres.create();
  postgres.configure('fsync = off');
  await postgres.start();
  database = await store.Database.open(postgres.url, 'clustered', silentLog);
  client = await connect();
  onRelease(() => Promise.all([database.close(), client.end()]));
});

const sql = async (text, values) => (await client.query(text, values)).rows;
const fold = () => sql(`select belfry.fold_tallies('0')`);
const whole = async () => (await store.readTallies(database)).whole;

const tables = {
  sets: 'sets',
  subscriptions: 'subscriptions',
  messages: 'messages',
  receiptsOwed: 'messages where receipt_subscription_id is not null',
  receipts: 'receipts',
  receiptSubscriptions: 'receipt_subscriptions',
  topicSubscribers: 'topic_subscribers',
  notifications: 'notifications',
};

/** Removes every row. All bytes must go with them, and all tallies. */
async function clear() {
  const names = Object.values(tables).filter((name) => !name.includes(' '));
  for (const name of names.reverse()) await sql(`delete from belfry.${name}`);
  await fold();
  expect(await sql('select * from belfry.tallies')).toEqual([]);
}

async function expectExact() {
  const tallies = await store.readTallies(database, holders);
  const selects = Object.entries(tables).map(
    ([kind, rows]) => `select '${kind}' as kind, coalesce(holder, 0) as holder from belfry.${rows}`,
  );
  const rows = await sql(selects.join(' union all '));
  const count = (some) =>
    Object.fromEntries(
      Object.keys(tables).map((kind) => [kind, some.filter((row) => row.kind === kind).length]),
    );
  expect(tallies.whole).toMatchObject(count(rows));
  for (const holder of [store.nobody, ...holders]) {
    expect(tallies.of(holder)).toMatchObject(count(rows.filter((row) => +row.holder === holder)));
  }
}

async function subscribe(holder, setId = randomId()) {
  const id = randomId();
  await store.subscribe(database, { id, setId, createSet: true, pushToken: id, holder }, 99);
  return id;
}

const row = (subscriptionId, fields = {}) => ({
  subscriptionId,
  secret: randomId(),
  ttl: 60,
  urgency: 2,
  headers: '{"encoding":"aes128gcm"}',
  body: Buffer.from('x'),
  ...fields,
});
const accept = (one) => store.acceptBatcher(database, 1e6).add(one);
const terms = (holder, clientId) => ({
  address: { kind: 'dav-push', endpoint: 'https://push.example/a' },
  clientId,
  minPriority: 0,
  events: 1,
  expiresAt: Date.now() + 60_000,
  holder,
});

async function purge(holder) {
  for (const kind of store.purgeOrder) {
    for (let page = 0; page !== undefined;) {
      page = (await store.purgeStep(database, holder, kind, page)).nextPage;
    }
  }
}

const uuidOf = (n) => String(n % 3).repeat(32);
async function pick(table, n) {
  const rows = await sql(`select * from belfry.${table} order by ctid`);
  return rows[n % rows.length] ?? { id: randomUUID() };
}
const pickId = async (table, n) => (await pick(table, n)).id.replaceAll('-', '');
async function finish(name, n) {
  const { subscription_id, seq, secret } = await pick('messages', n);
  await sql(`select belfry.${name}($1, $2, $3, $4)`, [[subscription_id], [seq], [secret], [n % 2]]);
}

/** Each is given a holder and a number. Those named `released` are the previous release's. */
const operations = {
  subscribe: (holder, n) => subscribe(holder, uuidOf(n)),
  releasedSubscribe: (_, n) =>
    sql(`select belfry.subscribe($1, true, $2, 'p', null, null, false, 99)`, [
      uuidOf(n),
      randomId(),
    ]),
  createSet: (holder) =>
    store.subscribe(database, { setId: randomId(), createSet: true, holder }, 0),
  async push(holder, n) {
    const id = await pickId('subscriptions', n);
    const linked = { id: await pickId('receipt_subscriptions', n), mode: 'use' };
    const receipts = [undefined, linked, { id: randomId(), mode: 'create' }];
    const batcher = store.acceptBatcher(database, 99);
    const rows = receipts.map((receipt, at) =>
      row(id, {
        receipt,
        holder: at === n % 4 ? holders[0] : holder,
        ttl: (n + at) % 5 === 0 ? 0 : 60,
        topic: (n + at) % 3 === 0 ? 'a' : undefined,
        body: Buffer.alloc(n * 80),
      }),
    );
    await Promise.all(rows.map((one) => batcher.add(one)));
  },
  releasedPush: async (_, n) =>
    sql(
      `select belfry.accept($1, $2, '{60}', '{2}', $3, '{null}', $2, '{create}', '{null}', '{null}',
        '{h}', '{b}', 99)`,
      [[await pickId('subscriptions', n)], [randomId()], [n % 2 ? 'a' : null]],
    ),
  acknowledge: (_, n) => finish('acknowledge_batch', n),
  releasedAcknowledge: (_, n) => finish('acknowledge', n),
  unsubscribe: async (_, n) =>
    store.unsubscribeStep(database, [], [await pickId('subscriptions', n)]),
  releasedUnsubscribe: (_, n) => sql(`select belfry.unsubscribe($1, '{}', 2)`, [[uuidOf(n)]]),
  async expire() {
    await sql(`update belfry.messages set expires_at = now() where seq % 2 = 0`);
    await store.expireMessages(database);
  },
  async confirm(_, n) {
    const { receipt_subscription_id, message_secret } = await pick('receipts', n);
    await store
      .confirmBatcher(database)
      .add({ receiptSubscriptionId: receipt_subscription_id, messageSecret: message_secret });
  },
  removeReceipts: async (_, n) =>
    store.removeReceiptSubscription(database, await pickId('receipt_subscriptions', n)),
  joinTopic(holder, n) {
    const greeting = n % 2 ? { subscribed: [`t${n}`] } : undefined;
    const membership = { topicId: uuidOf(0), id: uuidOf(n), topic: 't', greeting };
    return subscribeToTopics(database, [membership], terms(holder, 'c'.repeat(n)));
  },
  releasedJoinTopic: (_, n) =>
    sql(
      `select belfry.subscribe_to_topics($1, $2, '{t}', $3, '{}', null, 0::smallint, 1::smallint,
        now() + interval '1 hour', false, 999, 999)`,
      [[uuidOf(0)], [uuidOf(n)], [{ subscribed: ['t'] }]],
    ),
  leaveTopic: (_, n) => removeSubscriber(database, uuidOf(n)),
  async notify(_, n) {
    const change = { priority: 1, timestamp: 't', at: n, except: [], events: 1, via: [] };
    await changeBatcher(database).add([{ topicId: uuidOf(0), change }]);
    await spreadChanges(database);
    const table = notificationTable(database);
    const shares = (await table.survey([], 'start')).flatMap(({ holders, ...group }) =>
      holders.map((holder) => ({ ...group, holder, room: n % 3 })),
    );
    for (const lease of await claimNotifications(database, table, shares, 0)) {
      await settlementBatcher(database).add({ ...lease, retryInSeconds: n % 2 || undefined });
    }
  },
  rollBack: () => sql('begin; delete from belfry.messages; rollback'),
  truncate: () => sql('truncate belfry.receipts'),
  purge,
  fold,
};

test('tallies equal the real counts after any mix of operations', async () => {
  const names = [...Object.keys(operations), 'subscribe', 'push', 'push', 'acknowledge', 'fold'];
  const step = fc.tuple(fc.constantFrom(...names), fc.constantFrom(...holders), fc.nat(50));
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 40, maxLength: 60 }),
    async (steps) => {
      await clear();
      for (const [name, holder, n] of steps) {
        await operations[name](holder, n);
        if (n % 4 === 0) await expectExact();
      }
      await expectExact();
    },
  );
  await fc.assert(property, { numRuns: 20 });
  await clear();
});

test('folds that race with writers and with each other lose nothing', async () => {
  const id = await subscribe(1);
  const foldNow = { name: 'fold-now', text: `select belfry.fold_tallies('0')` };
  await inParallel(300, 8, (n) =>
    n % 3 ? accept(row(id, { holder: holders[n % 2] })) : database.query(foldNow),
  );
  await expectExact();
  await clear();
});

test('a node expects of a row the bytes that it is tallied with', async () => {
  const growth = async (write) => {
    const before = await whole();
    await write();
    return (await whole()).bytes - before.bytes;
  };
  const { set, subscription, receiptSubscription } = store.rowBytes;
  let id;
  expect(await growth(async () => (id = await subscribe(1)))).toBe(set + subscription);
  const receipt = { id: randomId(), mode: 'create' };
  const push = row(id, { body: Buffer.alloc(4_001), topic: 'a', traceparent: 'trace', receipt });
  expect(await growth(() => accept(push))).toBe(store.messageBytes(push) + receiptSubscription);
  // Or finishing could take the store past its bound.
  await accept(
    row(id, { body: Buffer.alloc(0), headers: '{}', receipt: { ...receipt, mode: 'use' } }),
  );
  expect(await growth(() => finish('acknowledge_batch', 1))).toBeLessThan(0);

  const member = { topicId: id, id, topic: 'é', greeting: { subscribed: ['a', 'b'] } };
  const plain = { ...terms(1, 'c'), address: { kind: 'gateway', pushUrl: 'u' } };
  expect(await growth(() => subscribeToTopics(database, [member], plain))).toBe(
    subscriberBytes(member, plain) + greetingBytes(member.greeting),
  );
  await clear();
});

test('a change that commits late is folded, and folded rows are not read again', async () => {
  const late = await connect();
  await late.query('begin isolation level repeatable read');
  await late.query('insert into belfry.sets (id, holder) values (gen_random_uuid(), 2)');
  await sql(`insert into belfry.tally_changes (holder) select 1 from generate_series(1, 50000)`);
  await fold();

  const text = 'explain (analyze, buffers, format json) select * from belfry.unfolded';
  const [explained] = await database.query({ name: 'explain', text });
  const { Plan } = explained['QUERY PLAN'][0];
  // They fill some 700 pages.
  expect(Plan['Shared Hit Blocks'] + Plan['Shared Read Blocks']).toBeLessThan(40);

  await late.query('commit');
  await late.end();
  await expectExact();
  await fold();
  expect(await sql('select from belfry.tally_changes')).toEqual([]);
  await clear();
});

test('after a restore, changes are found whatever their transaction ids', async () => {
  // As a dump of a server that had run more transactions leaves it.
  await sql(`update belfry.last_fold set snapshot = '9000000000:9000000000:', xid = '9000000000'`);
  await sql(`insert into belfry.tally_changes (xid, holder) values ('9000000001', 1)`);
  for (let round = 0; round < 2; round++) {
    await subscribe(1);
    await expectExact();
    await fold();
    expect(await sql('select from belfry.tally_changes')).toEqual([]);
  }
  await clear();
});

test('while only the previous release runs, its rounds of repair fold', async () => {
  await subscribe(1);
  await sql(`update belfry.last_fold set folded_at = now() - interval '11 seconds'`);
  await sql('update belfry.repair set round = round + 1');
  expect(await sql('select from belfry.tally_changes')).toEqual([]);
  await expectExact();
  await clear();
});

test('a purge walks through many pages, and leaves what others hold', async () => {
  const setId = randomId();
  const [theirs, own] = [await subscribe(1, setId), await subscribe(2, setId)];
  const batcher = store.acceptBatcher(database, 1e6);
  const body = Buffer.alloc(1_500);
  await inParallel(2_000, 500, (n) => batcher.add(row(own, { body, holder: holders[n % 2] })));
  await accept(row(theirs, { holder: 2, receipt: { id: randomId(), mode: 'create' } }));
  expect((await store.purgeStep(database, 2 ** 40, 'messages', 0)).nextPage).toBe(64);

  await purge(1);
  const tallies = await store.readTallies(database, [1, 2]);
  expect(tallies.of(1)).toEqual(store.emptyTally);
  expect(tallies.of(2)).toMatchObject({ sets: 1, subscriptions: 1, messages: 1_000, receipts: 1 });
  await clear();
});

test('a removed receipt subscription leaves no receipt to count against its holder', async () => {
  const id = randomId();
  await sql('insert into belfry.receipt_subscriptions (id, holder) values ($1, 1)', [id]);
  await sql(
    `insert into belfry.receipts (receipt_subscription_id, seq, created_at, message_subscription_id,
       message_seq, message_secret, status, holder)
     select $1, n, now(), $1, n, gen_random_uuid(), 204, 1 from generate_series(1, 11000) n`,
    [id],
  );
  expect(await store.removeReceiptSubscription(database, id)).toBe(true);
  expect(await whole()).toEqual(store.emptyTally);
});

test('every table can be published', async () => {
  const lacking = await sql(`
    select relname from pg_class c
    where relnamespace = 'belfry'::regnamespace and relkind = 'r' and relreplident <> 'f'
      and not exists (select from pg_index where indrelid = c.oid and indisprimary)`);
  expect(lacking).toEqual([]);
});
