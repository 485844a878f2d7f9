import { randomId } from '@belfry/protocol';
import fc from 'fast-check';
import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { inParallel } from '../../../tests/support/wait.ts';
import * as store from '../src/index.ts';
import { pushRow } from './push-row.ts';

let postgres, database;
beforeAll(async () => {
  postgres = await Postgres.create();
  postgres.configure("track_functions = 'pl'");
  await postgres.start();
  database = await store.Database.open(postgres.url, 'clustered', silentLog);
  onRelease(() => database.close());
});

async function subscribe({ key = null, simplepush = false } = {}) {
  const id = randomId();
  await database.query(
    {
      name: 'make',
      text: `with made as (insert into belfry.sets (id) values ($1))
        insert into belfry.subscriptions (id, set_id, simplepush, push_token, vapid_key)
        values ($1, $1, $2, '', $3)`,
    },
    [id, simplepush, key],
  );
  return id;
}

const storedFor = (ids) =>
  database.query(
    {
      name: 'stored',
      text: `select array_position($1::uuid[], s.id) as place, s.last_seq, m.seq, m.urgency, m.body,
          m.headers, m.traceparent, (m.expires_at - m.accepted_at)::text as ttl
        from belfry.subscriptions s left join belfry.messages m on m.subscription_id = s.id
        where s.id = any ($1) order by 1, m.seq`,
    },
    [ids],
  );

test('plain pushes end as they do in a batch that has to go the long way', async () => {
  const accept = store.acceptBatcher(database, 3);
  const pushes = fc.record({
    place: fc.nat(4),
    signedBy: fc.constantFrom(undefined, 'right', 'right', 'wrong'),
    ttl: fc.integer({ min: 60, max: 99 }),
    urgency: fc.nat(3),
    traceparent: fc.constantFrom(undefined, 'traced'),
    body: fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  });
  const seen = new Set();

  async function outcomeOf(batches, others) {
    const kinds = [{}, {}, { key: 'right' }, { simplepush: true }];
    const ids = [...(await Promise.all(kinds.map(subscribe))), randomId()];
    const verdicts = [];
    for (const batch of batches) {
      const rows = [...batch.map((one) => pushRow(ids[one.place], one)), ...others];
      const answers = await Promise.all(rows.map((row) => accept.add(row)));
      for (const { outcome, seq, setId } of answers.slice(0, batch.length)) {
        seen.add(outcome);
        verdicts.push(outcome === 'accepted' ? [seq, ids.indexOf(setId)] : outcome);
      }
    }
    return { verdicts, stored: await storedFor(ids) };
  }

  const batchLists = fc.array(fc.array(pushes, { maxLength: 6 }), { maxLength: 8 });
  const property = fc.asyncProperty(batchLists, async (batches) => {
    const withTopic = pushRow(randomId(), { topic: 'a' });
    expect(await outcomeOf(batches, [])).toEqual(await outcomeOf(batches, [withTopic]));
  });
  await fc.assert(property, { numRuns: 40 });
  expect([...seen].sort()).toEqual([
    'accepted',
    'backlog_full',
    'unknown',
    'unsigned',
    'wrong_key',
    'wrong_method',
  ]);
});

test('a verdict has the time that is stored', async () => {
  const id = await subscribe();
  const accept = store.acceptBatcher(database, 9);
  const verdicts = await Promise.all([pushRow(id), pushRow(id)].map((row) => accept.add(row)));
  const times = await postgres.sql(
    'select accepted_at from belfry.messages where subscription_id = $1 order by seq',
    [id],
  );
  expect(verdicts.map((one) => one.acceptedAt)).toEqual(times.map((one) => +one.accepted_at));
});

test('nodes that go both ways at once neither deadlock nor leave a gap', async () => {
  const ids = await inParallel(20, 1, () => subscribe({ key: 'right' }));
  const nodes = await inParallel(3, 1, () =>
    store.Database.open(postgres.url, 'clustered', silentLog),
  );
  const accepts = nodes.map((node) => store.acceptBatcher(node, 9_999));
  const plan = fc.sample(fc.tuple(fc.nat(19), fc.constantFrom('right', 'right', 'wrong')), 2_000);
  await inParallel(plan.length, 45, async (n) => {
    const [place, signedBy] = plan[n];
    const topic = n % 3 === 0 ? `t${n}` : undefined;
    await accepts[n % 3].add(pushRow(ids[place], { signedBy, topic }));
  });
  const stored = await storedFor(ids);
  ids.forEach((_, place) => {
    const { length } = plan.filter((one) => one[0] === place && one[1] === 'right');
    expect(
      stored.filter((row) => row.place === place + 1).map((row) => [row.seq, row.last_seq]),
    ).toEqual(Array.from({ length }, (_, index) => [index + 1, length]));
  });
  // A deadlock is retried, so only the server's own count shows one. Closing reports the counts.
  await Promise.all(nodes.map((node) => node.close()));
  const counts = await postgres.sql(`
    select sum(deadlocks)::integer as deadlocks,
      pg_stat_get_function_calls('belfry.accept_plain'::regproc) > 0 as "wentShort"
    from pg_stat_database`);
  expect(counts).toEqual([{ deadlocks: 0, wentShort: true }]);
});
