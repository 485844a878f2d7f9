import { randomUUID } from 'node:crypto';
import { randomId } from '@belfry/protocol';
import fc from 'fast-check';
import pg from 'pg';
import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { inParallel, until } from '../../../tests/support/wait.ts';
import * as store from '../src/index.ts';

const maxMembers = 3;
let postgres, nodes, batchers, client;
beforeAll(async () => {
  postgres = await Postgres.start();
  nodes = await inParallel(2, 2, () => store.Database.open(postgres.url, 'clustered', silentLog));
  batchers = nodes.map((node) => store.subscribeBatcher(node, maxMembers));
  client = new pg.Client(postgres.url);
  await client.connect();
  onRelease(() => Promise.all([client.end(), ...nodes.map((node) => node.close())]));
});

function row(fields = {}) {
  const id = randomId();
  return { id, pushToken: id, setId: randomId(), createSet: true, ...fields };
}

const inOneBatch = (rows) => Promise.all(rows.map((one) => batchers[0].add(one)));
const outcomesOf = (results) => results.map(({ outcome }) => outcome);
const rowsOf = async (text, values) => (await client.query(text, values)).rows;

async function invite(revoked = false) {
  const id = randomId();
  await client.query('insert into belfry.invitations values ($1, $2, now(), $3)', [
    id,
    id,
    revoked,
  ]);
  return id;
}

test('a batch ends as its requests would one by one in the previous release', async () => {
  const request = fc.record({
    set: fc.nat(2),
    channel: fc.option(fc.nat(3), { nil: undefined }),
    vapidKey: fc.constantFrom(undefined, undefined, 'key'),
    upperCase: fc.boolean(),
  });
  const batches = fc.array(fc.array(request, { maxLength: 12 }), { maxLength: 3 });
  const channels = Array.from({ length: 4 }, () => randomUUID());
  const property = fc.asyncProperty(batches, async (plan) => {
    const [sets, twins] = [0, 1].map(() => [randomId(), randomId(), randomId()]);
    for (const requests of plan) {
      const rows = requests.map(({ set, channel, vapidKey, upperCase }) => {
        const spelled = upperCase ? channels[channel]?.toUpperCase() : channels[channel];
        return row({ setId: sets[set], createSet: set > 0, channel: spelled, vapidKey });
      });
      const expected = await inParallel(rows.length, 1, async (n) => {
        const { createSet, pushToken, vapidKey, channel } = rows[n];
        const [{ outcome, push_token: token }] = await rowsOf(
          'select * from belfry.subscribe($1, $2, $3, $4, $5, $6, false, $7)',
          [twins[requests[n].set], createSet, randomId(), pushToken, vapidKey, channel, maxMembers],
        );
        return outcome === 'subscribed' ? { outcome, pushToken: token } : { outcome };
      });
      expect(await inOneBatch(rows)).toMatchObject(expected);
    }
    const tokens = 'select push_token from belfry.subscriptions where set_id = any ($1) order by 1';
    expect(await rowsOf(tokens, [sets])).toEqual(await rowsOf(tokens, [twins]));
  });
  await fc.assert(property, { numRuns: 60 });
});

test('concurrent requests are one commit, and only that one calls its sets new', async () => {
  const rows = Array.from({ length: 200 }, () => row());
  expect(await inOneBatch(rows)).toMatchObject(rows.map(() => ({ setIsNew: true })));
  const commits = 'select distinct xmin::text from belfry.subscriptions where id = any ($1)';
  expect(await rowsOf(commits, [rows.map(({ id }) => id)])).toHaveLength(1);
  expect(await inOneBatch([row({ setId: rows[0].setId })])).toMatchObject([{ setIsNew: false }]);
});

test('a SimplePush channel goes to the first of two user agents', async () => {
  const channel = { channel: randomUUID(), simplepush: true };
  const results = await inOneBatch([row(channel), row(channel)]);
  expect(outcomesOf(results)).toEqual(['subscribed', 'channel_taken']);
});

test('a set has its first holder and its last invitation, and a revoked one makes none', async () => {
  const [first, second, revoked] = [await invite(), await invite(), await invite(true)];
  const [shared, empty, refused] = [randomId(), randomId(), randomId()];
  const results = await inOneBatch([
    row({ setId: shared, holder: 1, invitationId: revoked }),
    row({ setId: shared, holder: 2, invitationId: first }),
    row({ setId: shared, holder: 3, invitationId: second }),
    row({ setId: shared, holder: 4 }),
    { setId: empty, createSet: true, holder: 5, invitationId: first },
    row({ setId: refused, invitationId: randomId() }),
  ]);
  expect(outcomesOf(results)).toEqual(['revoked', ...Array(4).fill('subscribed'), 'revoked']);
  const sets = `
    select holder::integer, invitation,
      (select count(*)::integer from belfry.subscriptions where set_id = s.id) as members
    from belfry.sets s where id = any ($1) order by 1`;
  expect(await rowsOf(sets, [[shared, empty, refused]])).toEqual([
    { holder: 2, invitation: second, members: 3 },
    { holder: 5, invitation: first, members: 0 },
  ]);
});

test('a batch waits for a revocation that is under way, and heeds it', async () => {
  const invitationId = await invite();
  await client.query('begin');
  await client.query('update belfry.invitations set revoked = true where id = $1', [invitationId]);
  const results = inOneBatch([row({ invitationId }), row()]);
  await until(async () => (await postgres.sql('select from pg_locks where not granted')).length);
  await client.query('commit');
  expect(outcomesOf(await results)).toEqual(['revoked', 'subscribed']);
});

test('a row that the database refuses fails alone', async () => {
  const results = [row(), row({ channel: 'no uuid' }), row()].map((one) =>
    batchers[0].add(one).catch(({ message }) => ({ outcome: message })),
  );
  expect(outcomesOf(await Promise.all(results))).toEqual([
    'subscribed',
    'SQLSTATE 22P02 in subscribe',
    'subscribed',
  ]);
});

test('nodes that fill the same sets in opposite orders neither overfill one nor deadlock', async () => {
  const sets = Array.from({ length: 100 }, () => randomId());
  for (let round = 0; round <= maxMembers; round++) {
    const orders = [sets, sets.toReversed()];
    await Promise.all(
      orders.flatMap((ids, n) => ids.map((id) => batchers[n].add(row({ setId: id })))),
    );
  }
  const sizes = `
    select distinct count(*)::integer from belfry.subscriptions where set_id = any ($1) group by set_id`;
  expect(await rowsOf(sizes, [sets])).toEqual([{ count: maxMembers }]);
  // A deadlock is retried, so only the server's own count shows one. Closing reports the count.
  await Promise.all(nodes.splice(0).map((node) => node.close()));
  expect(await rowsOf('select sum(deadlocks)::integer from pg_stat_database')).toEqual([
    { sum: 0 },
  ]);
});
