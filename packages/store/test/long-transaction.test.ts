import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { connectToPrimary } from '../src/connection/session.ts';
import { serversOf } from '../src/connection/url.ts';
import { migrate } from '../src/index.ts';

/* Work is counted in pages visited, which does not depend on the machine. */

const batch = 100;
const receiptId = randomUUID();
let postgres, client;

/** A push to each subscription, all with one receipt subscription, and half with a topic. */
const accepting = (name) => `
  select * from (select array(select id from belfry.subscriptions_to_send) as ids) given,
  belfry.${name}(ids, ids, array_fill(60::bigint, '{${batch}}'), array_fill(2::smallint, '{${batch}}'),
    array(select nullif(n % 2, 0)::text from generate_series(1, ${batch}) n), '{}',
    array_fill('${receiptId}'::uuid, '{${batch}}'), array_fill('use'::text, '{${batch}}'), '{}', '{}',
    array_fill('{}'::text, '{${batch}}'), array_fill(''::bytea, '{${batch}}'),
    ${name === 'accept' ? '' : `'{}',`} 1000)`;

async function pagesOf(statement) {
  await client.query('begin');
  const { rows } = await client.query(`explain (analyze, buffers, format json) ${statement}`);
  await client.query('rollback');
  const [{ Plan: plan }] = rows[0]['QUERY PLAN'];
  expect(plan['Actual Rows']).toBe(batch);
  return plan['Shared Hit Blocks'] + plan['Shared Read Blocks'];
}

beforeAll(async () => {
  postgres = await Postgres.start();
  await migrate(postgres.url, silentLog);
  ({ client } = await connectToPrimary(serversOf(postgres.url)));
  onRelease(() => client.end());
  await client.query(`
    create table belfry.subscriptions_to_send as
    select gen_random_uuid() as id from generate_series(1, ${batch});
    insert into belfry.sets (id) table belfry.subscriptions_to_send;
    insert into belfry.subscriptions (id, set_id, simplepush, push_token)
    select id, id, false, id from belfry.subscriptions_to_send;
    insert into belfry.receipt_subscriptions (id) values ('${receiptId}')`);
});

/** Repeats an update while an old transaction is open, and returns what a batch then visits. */
async function pagesAfter(times, table) {
  await postgres.sql('vacuum full');
  await pagesOf(accepting('accept_batch'));
  const before = await pagesOf(accepting('accept_batch'));
  const old = new pg.Client(postgres.url);
  await old.connect();
  await old.query('begin isolation level repeatable read; select');
  await postgres.sql(`
    do $$ begin
      set synchronous_commit = off;
      for n in 1..${times} loop
        update belfry.${table} set last_seq = last_seq + 1;
        commit;
      end loop;
    end $$`);
  const now = await pagesOf(accepting('accept_batch'));
  // The function of release 0.1 shows that the versions are there to be walked.
  const released = await pagesOf(accepting('accept'));
  await old.end();
  return { before, now, released };
}

test('a batch walks the dead versions of a shared receipt subscription once, not for each push', async () => {
  const { before, now, released } = await pagesAfter(4_000, 'receipt_subscriptions');
  expect(now).toBeLessThan(before * 1.2);
  expect(released).toBeGreaterThan(before * 2);
});

test('it walks those of a subscription only where PostgreSQL checks that its key is unique', async () => {
  const versions = 200;
  const { before, now, released } = await pagesAfter(versions, 'subscriptions');
  expect(now - before).toBeLessThan(1.2 * batch * versions);
  expect(released - before).toBeGreaterThan(2.5 * batch * versions);
});
