import { totalsOf } from '../support/belfry/control.ts';
import { Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
let nodes;

beforeAll(async () => {
  nodes = await cluster.addAll({ pushRate: 0, maxBacklog: 5_000 }, {}, {});
  // Notes how many rows each statement deletes. The pause makes the nodes' batches overlap.
  await cluster.sql(`
    create table batches (name text, size bigint);
    create function note() returns trigger language plpgsql as $$
    begin
      if not exists (select from gone) then return null; end if;
      if tg_table_name = 'messages' then perform pg_sleep(1.1); end if;
      insert into batches select tg_table_name, count(*) from gone;
      return null;
    end $$;
    ${['messages', 'receipts', 'receipt_subscriptions', 'sets']
      .map(
        (table) => `create trigger note after delete on belfry.${table}
          referencing old table as gone for each statement execute function note();`,
      )
      .join('')}`);
});

const emptied = (table) =>
  until(async () => (await cluster.sql(`select from belfry.${table} limit 1`)).length === 0);

async function batchesOf(table) {
  const totals = 'select max(size)::int as largest, sum(size)::int as total from batches';
  return (await cluster.sql(`${totals} where name = $1`, [table]))[0];
}

test('3,000 messages that expire under three nodes give exactly one 410 each', async () => {
  const { push } = await http.subscribe({ node: nodes[0] });
  const headers = { prefer: 'respond-async', ttl: '600' };
  const first = await http.send(push, '', headers);
  const link = `<${first.receipts}>; rel="urn:ietf:params:push:receipt"`;
  const rest = await inParallel(2_999, 200, () => http.send(push, '', { ...headers, link }));
  const monitor = await eventMonitor(http, first.receipts);

  await cluster.sql('update belfry.messages set expires_at = now()');
  await emptied('messages');
  const receipts = await monitor.received(3_000);
  expect(receipts.map(({ id, status }) => `${id} ${status}`).sort()).toEqual(
    [first, ...rest].map(({ id }) => `${id} 410`).sort(),
  );
  monitor.close();
  expect(await cluster.sql('select from belfry.receipts')).toHaveLength(3_000);
  expect(await batchesOf('messages')).toEqual({ largest: 1_000, total: 3_000 });
  const counted = (await Promise.all(nodes.map(totalsOf))).map(({ expired }) => expired);
  expect(counted.reduce((sum, count) => sum + count)).toBe(3_000);
  expect(counted.filter((count) => count > 0).length).toBeGreaterThan(1);
});

test('old receipts, unused receipt subscriptions and idle user agents go in batches', async () => {
  const old = `now() - interval '61 days'`;
  await cluster.sql(`
    insert into belfry.sets select gen_random_uuid(), ${old} from generate_series(1, 450);
    insert into belfry.receipt_subscriptions (id, used_at)
      select gen_random_uuid(), ${old} from generate_series(1, 2500);
    update belfry.receipts set created_at = ${old}`);
  const count = async (table) => (await cluster.sql(`select from belfry.${table}`)).length;
  await emptied('receipts');
  await until(async () => (await count('sets')) + (await count('receipt_subscriptions')) === 2);
  expect(await batchesOf('receipts')).toEqual({ largest: 1_000, total: 3_000 });
  expect(await batchesOf('receipt_subscriptions')).toEqual({ largest: 1_000, total: 2_500 });
  expect(await batchesOf('sets')).toEqual({ largest: 100, total: 450 });
});
