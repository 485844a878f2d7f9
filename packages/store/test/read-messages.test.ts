import { randomId } from '@belfry/protocol';
import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import * as store from '../src/index.ts';
import { pushRow } from './push-row.ts';

let postgres, database;
beforeAll(async () => {
  postgres = await Postgres.start();
  database = await store.Database.open(postgres.url, 'clustered', silentLog);
  onRelease(() => database.close());
});

/** The keys of new messages with these bodies, in a subscription of their own. */
async function stored(...bodies) {
  const id = randomId();
  await store.subscribe(database, { id, setId: id, createSet: true, pushToken: id }, 9);
  const commits = store.acceptBatcher(database, 100);
  const rows = bodies.map((body) => pushRow(id, { body: Buffer.from(body) }));
  const verdicts = await Promise.all(rows.map((row) => commits.add(row)));
  return rows.map(({ secret }, n) => ({ subscriptionId: id, seq: verdicts[n].seq, secret }));
}

/** Reads all at once. Returns the bodies, and the size of each statement that it took. */
async function read(keys, maxBody = 4_096) {
  const sizes = [];
  database.onBatch = (_operation, size) => sizes.push(size);
  const reads = store.messageBatcher(database, maxBody);
  const messages = await Promise.all(keys.map((key) => reads.add(key)));
  return { bodies: messages.map((message) => message?.body.toString()), sizes };
}

test('reads share a statement, and each has the message of its whole key or none', async () => {
  const [one, two, expired] = await stored('one', 'two', 'expired');
  const [other] = await stored('other');
  await postgres.sql('update belfry.messages set expires_at = now() where secret = $1', [
    expired.secret,
  ]);
  const wrong = [
    { ...one, secret: two.secret },
    { ...one, seq: two.seq },
    { ...one, subscriptionId: other.subscriptionId },
  ];
  expect(await read([two, expired, other, ...wrong, one, two])).toEqual({
    bodies: ['two', undefined, 'other', undefined, undefined, undefined, 'one', 'two'],
    sizes: [8],
  });
});

test('a batch is smaller where bodies may be large', async () => {
  const keys = Array(300).fill((await stored('kept'))[0]);
  expect((await read(keys)).sizes).toEqual([256, 44]);
  expect((await read(keys, 32 * 1_024)).sizes).toEqual([128, 128, 44]);
});
