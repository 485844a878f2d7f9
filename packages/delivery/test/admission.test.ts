import { jest } from '@jest/globals';
import { emptyTally } from '@belfry/store';
import fc from 'fast-check';
import { Admission } from '../src/shares/admission.ts';
import { formatHolder, Holders, parseHolder } from '../src/shares/holders.ts';
import { amounts, pressuresOf, roomOf, rowPressure } from '../src/shares/resources.ts';

/* Several nodes' admission over one store in memory, where reads and commits take some turns. */

const turn = () => new Promise(setImmediate);
const message = amounts({ messages: 1, bytes: 1_000 });

async function cluster(nodeCount, limits) {
  const bounds = { maxStored: 1e9, maxReceiptSubscriptions: 1e9, maxStoredBytes: 1e12, ...limits };
  const tallyOf = (messages = 0) => ({ ...emptyTally, messages, bytes: messages * 1_000 });
  const store = { held: new Map(), reads: 0, failure: undefined };
  store.total = () => [...store.held.values()].reduce((sum, count) => sum + count, 0);
  const read = async () => {
    store.reads++;
    const [held, whole] = [new Map(store.held), tallyOf(store.total())];
    await turn();
    if (store.failure) throw store.failure;
    return { whole, of: (holder) => tallyOf(held.get(holder)) };
  };
  const nodes = Array.from(
    { length: nodeCount },
    () =>
      new Admission({
        read,
        readNetworks: async () => () => [],
        pressuresOf: (whole) => pressuresOf(whole, bounds),
      }),
  );
  store.census = () =>
    Promise.all(nodes.map((one) => one.observe(async () => (await read()).whole)));
  await store.census();
  store.push = (holder, node = 0, commit = turn) =>
    nodes[node]
      .within(holder, message, async () => {
        await commit();
        store.held.set(holder, (store.held.get(holder) ?? 0) + 1);
      })
      .then(
        () => 'stored',
        (error) => error.code ?? error,
      );
  store.burst = (holder, count, nodeOf = (n) => n % nodeCount) =>
    Promise.all(Array.from({ length: count }, (_, n) => store.push(holder, nodeOf(n))));
  return Object.assign(store, { nodes });
}

test('far from every limit, a write begins at once and nothing is read', async () => {
  const { nodes, ...store } = await cluster(1, {});
  const write = jest.fn(async () => 'done');
  const result = nodes[0].within(1, message, write);
  expect(write).toHaveBeenCalledTimes(1);
  expect([await result, store.reads]).toEqual(['done', 1]);
});

test("another node's census spares a node its reads only for as long as it is fresh", async () => {
  const store = await cluster(1, {});
  const now = jest.spyOn(performance, 'now');
  const readsAfter = async (ms, heardAgeMs = undefined) => {
    now.mockReturnValue(performance.now() + ms);
    if (heardAgeMs !== undefined) store.nodes[0].hear(emptyTally, heardAgeMs);
    const before = store.reads;
    expect(await store.push(1)).toBe('stored');
    return store.reads - before;
  };
  try {
    expect(await readsAfter(5_000, 10)).toBe(0);
    expect(await readsAfter(5_000)).toBe(1);
    expect(await readsAfter(5_000, 2_500)).toBe(1);
  } finally {
    now.mockRestore();
  }
});

test('a census that began before a node stored something gives it no new room', async () => {
  const store = await cluster(1, { maxStored: 8_000 });
  const eighth = rowPressure(0, 8_000).reserve / 8;
  const began = performance.now();
  await store.burst(1, eighth);
  store.nodes[0].hear(emptyTally, performance.now() - began);
  expect(store.reads).toBe(1);
  await store.push(1);
  expect(store.reads).toBe(2);
});

test('a lone address gets exactly the limit, and then the code of a full store', async () => {
  const store = await cluster(1, { maxStored: 300 });
  expect(new Set(await store.burst(1, 1_000))).toEqual(new Set(['stored', 'storage_full']));
  expect(store.total()).toBe(300);
});

test('bursts over several nodes leave most of the reserve to others', async () => {
  const shape = [fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 600 }), fc.boolean()];
  const property = fc.asyncProperty(...shape, async (nodeCount, maxStored, oneByOne) => {
    const store = await cluster(nodeCount, { maxStored });
    if (!oneByOne) await store.burst(1, 2 * maxStored);
    else for (let node = 0; node < nodeCount; node++) await store.burst(1, maxStored, () => node);
    const { reserve } = rowPressure(0, maxStored);
    expect(store.total()).toBeGreaterThanOrEqual(maxStored);
    expect(store.total()).toBeLessThanOrEqual(maxStored + reserve / 2);
    expect(await store.push(2)).toBe('stored');
  });
  await fc.assert(property, { numRuns: 40 });
});

test('the bound on bytes holds against many addresses at once', async () => {
  const store = await cluster(3, { maxStoredBytes: 500_000 });
  const outcomes = await Promise.all(
    Array.from({ length: 900 }, (_, n) => store.push(n + 1, n % 3)),
  );
  expect(outcomes).toContain('storage_share_used');
  expect(store.total()).toBeGreaterThan(450);
  expect(store.total()).toBeLessThanOrEqual(500);
});

test('those who hold the most are refused first, and a flood of them reads nothing', async () => {
  const store = await cluster(1, { maxStored: 100 });
  await store.burst(1, 70);
  await store.burst(2, 30);
  expect([await store.push(1), await store.push(2)]).toEqual(['storage_share_used', 'stored']);
  const before = store.reads;
  expect(new Set(await store.burst(1, 500))).toEqual(new Set(['storage_share_used']));
  expect(store.reads).toBe(before);

  store.held.delete(2);
  await store.census();
  expect(await store.push(1)).toBe('stored');
});

test('what is acknowledged at once is never refused, however much passes', async () => {
  const store = await cluster(2, { maxStored: 10 });
  for (let n = 0; n < 200; n++) {
    expect(await store.push(1, n % 2)).toBe('stored');
    store.held.clear();
  }
});

test('a holder whose writes hang fills only its own line', async () => {
  const store = await cluster(1, { maxStored: 100 });
  let release;
  const hanging = new Promise((resolve) => (release = resolve));
  const flood = Array.from({ length: 5_000 }, () => store.push(1, 0, () => hanging));
  expect(await flood.at(-1)).toBe('overloaded');
  expect(await store.push(2)).toBe('stored');
  release();
  await Promise.all(flood);
  expect(store.total()).toBe(100);
});

test('a reading that fails is the answer of all who wait for it', async () => {
  const store = await cluster(1, { maxStored: 1 });
  store.failure = new Error('no database');
  expect(await Promise.all([store.push(1), store.push(2)])).toEqual([store.failure, store.failure]);
  store.failure = undefined;
  expect(await store.push(1)).toBe('stored');
});

test('room is all that is under the limit, and never the end of the reserve', () => {
  expect(roomOf(rowPressure(400, 1_000), 400)).toBe(600);
  expect(roomOf(rowPressure(1_000, 1_000), 500)).toBe(0);
  expect(roomOf(rowPressure(1_000, 1_000), 0)).toBe(65);
  expect(roomOf(rowPressure(1_100, 1_000), 0)).toBe(0);
  expect(roomOf(rowPressure(0, Number.MAX_SAFE_INTEGER), 0)).toBeGreaterThan(1e15);
});

test('an address is hashed with the key, and forgotten within an hour of its last use', () => {
  jest.useFakeTimers();
  try {
    const holders = new Holders('key');
    const holder = holders.of('192.0.2.1');
    expect(parseHolder(formatHolder(holder))).toBe(holder);
    expect(new Holders('other').of('192.0.2.1')).not.toBe(holder);
    holders.countPush(holder, true);
    expect(holders.activity()).toEqual([{ holder, address: '192.0.2.1', sent: 1, refused: 0 }]);
    jest.advanceTimersByTime(10 * 60_000);
    expect(holders.activity()).toMatchObject([{ address: '192.0.2.1', sent: 0 }]);
    jest.advanceTimersByTime(50 * 60_000);
    expect(holders.activity()).toEqual([]);
  } finally {
    jest.useRealTimers();
  }
});
