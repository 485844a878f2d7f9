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

describe('a jump ahead', () => {
  const day = 86_400_000;
  const sampleAt = (clock, at, offset) => clock.sample(at + offset, at, at);
  const allows = (clock, offset) => performance.now() + offset < clock.ceiling;

  function jumped() {
    const clock = new DatabaseClock();
    sampleAt(clock, 0, 0);
    expect([allows(clock, 0), allows(clock, day)]).toEqual([true, false]);
    sampleAt(clock, 1_000, day);
    return clock;
  }

  test('lets nothing expire until it has lasted two minutes', () => {
    const clock = jumped();
    sampleAt(clock, 120_000, day);
    expect(allows(clock, day)).toBe(false);
    sampleAt(clock, 121_000, day);
    expect([allows(clock, day), clock.doubtedMs]).toEqual([true, 0]);
  });

  test('is in doubt no more once the clock is back', () => {
    const clock = jumped();
    expect(clock.present.latest - clock.present.earliest).toBeCloseTo(86_400, 0);
    sampleAt(clock, 10_000, 0);
    expect([allows(clock, 0), clock.doubtedMs]).toEqual([true, 0]);
  });
});
