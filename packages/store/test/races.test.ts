import { randomId } from '@belfry/protocol';
import fc from 'fast-check';
import pg from 'pg';
import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { inParallel } from '../../../tests/support/wait.ts';
import * as store from '../src/index.ts';
import { pushRow } from './push-row.ts';

let postgres, nodes;
beforeAll(async () => {
  postgres = await Postgres.create();
  postgres.configure('synchronous_commit = off', "default_transaction_isolation = 'serializable'");
  await postgres.start();
  // They migrate at the same time, too.
  nodes = await inParallel(3, 3, () => store.Database.open(postgres.url, 'clustered', silentLog));
  onRelease(() => Promise.all(nodes.map((node) => node.close())));
});

async function subscribe() {
  const id = randomId();
  await store.subscribe(nodes[0], { id, setId: id, createSet: true, pushToken: id }, 9);
  return id;
}

async function stored(id) {
  const rows = await postgres.sql(
    'select secret from belfry.messages where subscription_id = $1 order by seq',
    [id],
  );
  return rows.map(({ secret }) => secret.replaceAll('-', ''));
}

test('commits wait for the disk, whatever the server has by default', async () => {
  expect(await postgres.sql('show synchronous_commit')).toEqual([{ synchronous_commit: 'off' }]);
  const shown = await nodes[0].query({ name: 'show', text: 'show synchronous_commit' });
  expect(shown).toEqual([{ synchronous_commit: 'on' }]);
});

test('a batch ends as its requests would one by one', async () => {
  const maxBacklog = 3;
  const accept = store.acceptBatcher(nodes[0], maxBacklog);
  const push = fc.record({
    topic: fc.constantFrom(undefined, 'a', 'b'),
    ttl: fc.constantFrom(60, 60, 0),
  });
  const property = fc.asyncProperty(fc.array(fc.array(push), { maxLength: 3 }), async (batches) => {
    const id = await subscribe();
    let model = [];
    for (const batch of batches) {
      const rows = batch.map((fields) => pushRow(id, fields));
      const expected = rows.map((one) => {
        const kept = model.filter(({ topic }) => !topic || topic !== one.topic);
        if (one.ttl > 0 && kept.length >= maxBacklog) return 'backlog_full';
        model = one.ttl > 0 ? [...kept, one] : kept;
        return 'accepted';
      });
      const verdicts = await Promise.all(rows.map((one) => accept.add(one)));
      expect(verdicts.map(({ outcome }) => outcome)).toEqual(expected);
    }
    expect(await stored(id)).toEqual(model.map(({ secret }) => secret));
  });
  await fc.assert(property, { numRuns: 60 });
});

test('a row that the database refuses fails alone, and leaves no gap', async () => {
  const id = await subscribe();
  const accept = store.acceptBatcher(nodes[0], 9);
  const rows = [pushRow(id), pushRow(id, { topic: 'nul\0' }), pushRow(id)];
  const results = await Promise.all(rows.map((one) => accept.add(one).catch((error) => error)));
  expect(results.map((result) => result.seq ?? result.message)).toEqual([
    1,
    'SQLSTATE 22021 in accept',
    2,
  ]);
});

test('nodes that accept, replace, acknowledge and unsubscribe at once neither deadlock nor lose a receipt', async () => {
  const ids = await inParallel(12, 1, subscribe);
  const receiptIds = [randomId(), randomId()];
  await postgres.sql('insert into belfry.receipt_subscriptions (id) select unnest($1::uuid[])', [
    receiptIds,
  ]);
  const plan = fc.sample(
    fc.tuple(fc.nat(11), fc.nat(1), fc.constantFrom(undefined, 'a', 'b'), fc.boolean()),
    3_000,
  );
  const accepts = nodes.map((node) => store.acceptBatcher(node, 9_999));
  const acks = nodes.map((node) => store.acknowledgeBatcher(node, () => {}));

  const due = [];
  const seqs = new Map(ids.map((id) => [id, []]));
  await inParallel(plan.length, 90, async (n) => {
    const [subscription, receipts, topic, acknowledged] = plan[n];
    const one = pushRow(ids[subscription], {
      topic,
      receipt: { id: receiptIds[receipts], mode: 'use' },
    });
    if (n > 2_000 && n % 100 === 0)
      await store.unsubscribeStep(nodes[n % 3], [], [one.subscriptionId]);
    const { outcome, seq } = await accepts[n % 3].add(one);
    if (outcome !== 'accepted') return;
    seqs.get(one.subscriptionId).push(seq);
    if (!topic) due.push(one.secret);
    if (acknowledged) await acks[(n + 1) % 3].add({ key: { ...one, seq }, arrived: true });
  });
  await store.unsubscribeStep(nodes[0], ids, []);

  for (const numbers of seqs.values()) {
    expect(numbers.sort((a, b) => a - b)).toEqual(numbers.map((_, index) => index + 1));
  }
  const receipts = await postgres.sql(
    'select belfry.hex(message_secret) as secret from belfry.receipts',
  );
  const secrets = new Set(receipts.map(({ secret }) => secret));
  expect(secrets.size).toBe(receipts.length);
  expect(due.filter((secret) => !secrets.has(secret))).toEqual([]);
  expect((await inParallel(12, 1, (n) => stored(ids[n]))).flat()).toEqual([]);
  // A deadlock is retried, so only the server's own count shows one. Closing reports the count.
  await Promise.all(nodes.splice(1).map((node) => node.close()));
  expect(await postgres.sql('select sum(deadlocks)::integer from pg_stat_database')).toEqual([
    { sum: 0 },
  ]);
});

test('repair finds a transaction that commits long after later ones, and each row only once', async () => {
  async function round() {
    await postgres.sql('update belfry.repair set not_before = now()');
    const taken = await store.beginRound(nodes[0]);
    expect(await store.beginRound(nodes[0])).toBeUndefined();
    await store.finishRound(nodes[0], taken);
    return taken.waiting.map(({ id }) => id);
  }
  const rounds = async () => (await inParallel(4, 1, round)).flat();
  const [early, late] = [await subscribe(), await subscribe()];
  await rounds();

  const slow = new pg.Client(postgres.url);
  await slow.connect();
  await slow.query('begin');
  await slow.query(
    `insert into belfry.messages (subscription_id, seq, secret, accepted_at, urgency, headers, body)
     values ($1, 1, $1, now(), 2, '{}', '')`,
    [late],
  );
  await store.acceptBatcher(nodes[0], 9).add(pushRow(early));
  expect(await rounds()).toEqual([early]);
  await slow.query('commit');
  await slow.end();
  expect(await rounds()).toEqual([late]);
});
