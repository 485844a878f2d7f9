import fc from 'fast-check';
import { seeded } from '../../../tools/faults/seeded.ts';
import { Balance, roundMs } from '../src/rebalancing/balance.ts';

/** Runs a cluster for some minutes. `land` names the node that a client which left `from` reaches. */
function simulate(start, minutes, land) {
  const loads = { ...start };
  const balances = Object.keys(loads).map((name) => [name, new Balance(name)]);
  let moved = 0;
  for (let now = 0; now < minutes * 60_000; now += roundMs) {
    const seen = { ...loads };
    for (const [name, balance] of balances) {
      for (let left = balance.toMove(seen, now); left > 0; left--, moved++) {
        loads[name]--;
        const to = land(name);
        if (to) loads[to]++;
      }
    }
  }
  return { loads: Object.values(loads), moved };
}

const atRandom = (seed, names) => {
  const random = seeded(seed);
  return () => names[Math.floor(random() * names.length)];
};
const scaledOut = { a: 500, b: 500, c: 0, d: 0 };

test('two new nodes have their share within 14 rounds, and then nothing moves', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const after = (minutes) => simulate(scaledOut, minutes, atRandom(seed, [...'abcd']));
      expect(Math.max(...after(70 / 60).loads)).toBeLessThanOrEqual(1.25 * 250);
      expect(after(60).moved).toBeLessThanOrEqual(1_500);
      expect(after(60).moved).toBe(after(5).moved);
    }),
    { numRuns: 30 },
  );
});

test.each([
  ['a small cluster', { a: 99, b: 0, c: 0 }],
  ['an even one', { a: 5_900, b: 4_500, c: 4_600 }],
  ['one that is uneven only by chance', { a: 125, b: 85, c: 90 }],
  ['a single node', { a: 50_000 }],
])('%s is never moved', (_, loads) => {
  expect(simulate(loads, 10, () => 'a').moved).toBe(0);
});

test.each([
  ['sends each client back', (from) => from],
  ['knows only the heavy nodes', (from) => (from === 'a' ? 'b' : 'a')],
  ['loses the clients', () => undefined],
])('behind a balancer that %s, it stops after three rounds', (_, land) => {
  const { moved } = simulate(scaledOut, 4, land);
  expect(moved).toBeGreaterThan(0);
  expect(moved).toBeLessThanOrEqual(3 * 150);
});

test('each try that fails doubles the rest, and a change of nodes ends it', () => {
  const balance = new Balance('a');
  const began = [];
  for (let now = 0, last = 0; now < 80 * 60_000; now += roundMs) {
    const count = balance.toMove(scaledOut, now);
    if (count > 0 && last === 0) began.push(Math.floor(now / 60_000));
    last = count;
  }
  expect(began).toEqual([0, 5, 15, 35, 76]);
  expect(balance.toMove({ ...scaledOut, e: 0 }, 80 * 60_000)).toBe(75);
});

test('a round moves at most 1,000, and none while the loads are not known', () => {
  const balance = new Balance('a');
  expect(balance.toMove({ a: 100_000, b: 0 }, 0)).toBe(1_000);
  expect(balance.toMove(undefined, roundMs)).toBe(0);
});
