import fc from 'fast-check';
import { DatabaseClock } from '../src/connection/clock.ts';

test('the clock is never behind the database, and ahead by about the best round trip', () => {
  const legs = fc.array(fc.tuple(fc.nat(2_000), fc.nat(2_000)), { minLength: 1 });
  fc.assert(
    fc.property(fc.integer({ min: -1e9, max: 1e12 }), legs, (offset, trips) => {
      const clock = new DatabaseClock();
      for (const [there, back] of trips) clock.sample(there + offset, 0, there + back);
      const [before, now, after] = [performance.now(), clock.now(), performance.now()];
      expect(now - offset).toBeGreaterThanOrEqual(before);
      expect(now - offset).toBeLessThan(after + Math.min(...trips.map(([there]) => there)) + 5);
    }),
  );
});

test.each([3_600_000, -3_600_000])('it follows a step of %i ms at once', (step) => {
  const clock = new DatabaseClock();
  clock.sample(0, 0, 2);
  clock.sample(1_000 + step, 1_000, 1_002);
  const [before, now, after] = [performance.now(), clock.now(), performance.now()];
  expect(now - step).toBeGreaterThanOrEqual(before);
  expect(now - step).toBeLessThan(after + 5);
});
