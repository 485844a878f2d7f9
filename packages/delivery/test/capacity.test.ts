import { randomId } from '@belfry/protocol';
import * as store from '@belfry/store';
import { Tasks } from '@belfry/tasks';
import { choresOn } from '../../../tests/support/belfry/chores.ts';
import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { until } from '../../../tests/support/wait.ts';
import { amounts } from '../src/index.ts';
import { Capacity } from '../src/shares/capacity.ts';

let database;
beforeAll(async () => {
  database = await store.Database.open((await Postgres.start()).url, 'alone', silentLog);
  onRelease(() => database.close());
});

function capacityWith(limits) {
  const all = { maxStored: 10, maxReceiptSubscriptions: 10, ...limits };
  const chores = choresOn(database, new Tasks(silentLog));
  const holders = { hasNetworks: () => false };
  const capacity = new Capacity({ database, chores, holders, limits: all });
  onRelease(capacity.stop);
  return capacity;
}

test.each([
  [{ maxStored: 10 }, 2 ** 30],
  [{ maxStored: 10_000_000 }, 20_480_000_000],
  [{ maxStoredBytes: 5e6 }, 5e6],
])('with %j the bytes are bounded at %d, with the reserve inside', (limits, bound) => {
  const { limit, reserve } = capacityWith(limits).pressuresOf(store.emptyTally).bytes;
  expect([limit + reserve, reserve]).toEqual([bound, Math.floor(bound / 10)]);
});

test('a ceiling lowers the bound on bytes while the node runs, and can rise again', async () => {
  const capacity = capacityWith({});
  const { admission } = capacity;
  const write = () =>
    admission.within(1, amounts({ bytes: store.rowBytes.set }), () =>
      store.subscribe(database, { setId: randomId(), createSet: true, holder: 1 }, 0),
    );
  await write();

  capacity.byteCeiling = ({ bytes }) => bytes;
  await until(() => admission.pressures.bytes.reserve === store.rowBytes.set);
  await expect(write()).rejects.toMatchObject({ code: 'storage_full' });

  capacity.byteCeiling = () => 1e6;
  await until(() => admission.pressures.bytes.limit === 9e5);
  await expect(write()).resolves.toMatchObject({ outcome: 'subscribed' });
});
