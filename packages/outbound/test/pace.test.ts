import { Destinations } from '../src/courier/destinations.ts';

const taken = { result: 'taken' };
const busy = (scope, more = {}) => ({ result: 'busy', scope, reason: 'a reason', ...more });

/** One destination, with a clock that each answer moves on by a millisecond. */
function scene() {
  const all = new Destinations(String, 32);
  const destination = all.named('a');
  const lineOf = (holder) => ({ destination: 'a', urgent: false, holder });
  const state = {
    now: 0,
    hear(answer, { holder = 1, target = `${state.now}`, attempts = 1 } = {}) {
      const job = { ...lineOf(holder), target, attempts };
      all.began(job, destination, state.now);
      all.hear({ job, answer, began: state.now, ended: ++state.now }, destination);
    },
    times: (count, answer, of = () => ({})) => {
      for (let index = 0; index < count; index++) state.hear(answer, of(index));
    },
    roomOf: (holder) =>
      Math.min(destination.room(state.now), all.paceOf(lineOf(holder))?.room(0, state.now) ?? 32),
    pauseMs: () => destination.pace.pause.until - state.now,
  };
  return state;
}

test("a reset on one message's eighth attempt pauses nothing", () => {
  const { hear, roomOf } = scene();
  hear(busy('unclear'), { attempts: 8 });
  expect([roomOf(1), roomOf(2)]).toEqual([31, 32]);
});

test("a pause follows the destination's own failures, and a trial ends it", () => {
  const state = scene();
  const pauses = [1, 2, 3, 4, 5].map(() => {
    state.hear(busy('destination'), { attempts: 8 });
    const ms = state.pauseMs();
    expect(state.roomOf(2)).toBe(0);
    state.now += Math.ceil(ms);
    expect(state.roomOf(2)).toBe(1);
    return 2 ** Math.floor(Math.log2(ms / 1000));
  });
  expect(pauses.slice(2)).toEqual([4, 8, 8]);
  expect(pauses[0]).toBe(1);
  state.hear(taken);
  expect(state.roomOf(2)).toBe(32);
});

test('one endpoint that keeps failing pauses nobody', () => {
  const { times, roomOf } = scene();
  times(500, busy('unclear', { afterSeconds: 3_600 }), () => ({ target: 'one' }));
  expect([roomOf(1), roomOf(2)]).toEqual([31, 32]);
});

test("one holder's many unclear failures pause it alone, and those of many holders pause all", () => {
  const { times, roomOf } = scene();
  times(100, busy('unclear'));
  expect([roomOf(1), roomOf(2)]).toEqual([0, 32]);
  times(5, busy('unclear'), (index) => ({ holder: 10 + index }));
  expect(roomOf(2)).toBe(0);
});

test('many answers about single endpoints slow their holder, and pause nobody', () => {
  const state = scene();
  state.times(200, busy('endpoint'));
  state.now += 100;
  expect([state.roomOf(1), state.roomOf(2)]).toEqual([10, 32]);
  state.times(100, taken);
  expect(state.roomOf(1)).toBe(32);
});
