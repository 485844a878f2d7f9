import { randomId } from '@belfry/protocol';
import pg from 'pg';
import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { Database, readPresent, readWindow, rewound, rowsPerPage } from '../src/index.ts';

let postgres, database;
beforeAll(async () => {
  postgres = await Postgres.start();
  database = await Database.open(postgres.url, 'alone', silentLog);
  onRelease(() => database.close());
});

const snapshot = async () => (await readPresent(database)).snapshot;
const receiptsOf = (id, count) => `
  insert into belfry.receipts (receipt_subscription_id, seq, created_at, message_subscription_id,
    message_seq, message_secret, status)
  select '${id}', n, now(), '${id}', n, '${id}', 204 from generate_series(1, ${count}) n`;

async function pagesBetween(from, to) {
  const pages = [await readWindow(database, from, to)];
  while (pages.at(-1).rest) pages.push(await readWindow(database, from, to, pages.at(-1).rest));
  return pages.map(({ waiting }) => waiting.map(({ id, seq }) => `${id} ${seq}`));
}

test('what commits late is in the window in which it commits, and in no other', async () => {
  const [slow, quick] = [randomId(), randomId()];
  const client = new pg.Client(postgres.url);
  await client.connect();
  const first = await snapshot();
  await client.query(`begin; ${receiptsOf(slow, 2)}`);
  await postgres.sql(receiptsOf(quick, 1));
  const second = await snapshot();
  await client.query('commit');
  await client.end();
  const third = await snapshot();
  expect(await pagesBetween(first, second)).toEqual([[`${quick} 1`]]);
  expect(await pagesBetween(second, third)).toEqual([[`${slow} 2`]]);
  expect((await pagesBetween(rewound(third), third)).flat()).toHaveLength(2);
});

test('a window that is larger than a page loses nothing', async () => {
  const [many, last] = [randomId(), randomId()];
  const from = await snapshot();
  await postgres.sql(receiptsOf(many, rowsPerPage + 1));
  await postgres.sql(receiptsOf(last, 1));
  expect(await pagesBetween(from, await snapshot())).toEqual([
    [`${many} ${rowsPerPage + 1}`],
    [`${last} 1`],
  ]);
});

test.each([
  ['5000:5000:', '4000:4000:'],
  ['100:5000:100,3999,4000,4990', '100:4000:100,3999'],
  ['700:700:', '1:1:'],
])('the snapshot %s is rewound to %s', (given, expected) => {
  expect(rewound(given)).toBe(expected);
});
