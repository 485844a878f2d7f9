import { jest } from '@jest/globals';
import { deliveryFigures } from '../../tools/scale/figures.ts';
import { Ledger } from '../../tools/scale/ledger.ts';
import { planOf, shareOf } from '../../tools/scale/plan.ts';

let now, ledger;
const pass = (seconds) => (now += seconds * 1000);

function accept(id) {
  const message = ledger.sending(id);
  ledger.answered(message, 201);
  return message.number;
}

/** Two agents, each of which has had a message. */
beforeEach(() => {
  now = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => now);
  ledger = new Ledger(2);
  for (const id of [0, 1]) {
    ledger.joined(id, `/push/${id}`);
    ledger.delivered(id, accept(id), now);
  }
  pass(1);
});
afterEach(() => jest.restoreAllMocks());

/** A message is accepted, a fault lasts for 20 s, and the message arrives `after` that. */
const heldUp = (kind, after) => () => {
  const number = accept(0);
  const end = ledger.timeline.fault(kind);
  pass(20);
  ledger.timeline.aftermath(kind);
  end();
  ledger.delivered(0, number, pass(after));
};

/** The same for an agent that is away from a killed node for 20 s. */
const displaced = (id, after) => () => {
  ledger.doom('a');
  ledger.dropped(0, 'a', 'cut', now);
  const number = accept(id);
  ledger.returned(0, pass(20));
  ledger.delivered(id, number, pass(after));
};

const refused = (kind, status) => () => {
  ledger.timeline.fault(kind);
  ledger.answered(ledger.sending(0), status);
};

test.each([
  ['a message in time', () => ledger.delivered(0, accept(0), pass(9.9))],
  ['the time in which PostgreSQL was down', heldUp('postgres', 9)],
  ['the time in which an agent was displaced', displaced(0, 9)],
  ['a 503 while PostgreSQL is down', refused('postgres', 503)],
])('the judge allows %s', (_, doctor) => {
  doctor();
  expect(ledger.violations()).toEqual([]);
});

test.each([
  ['message 2 was accepted and never delivered', () => accept(0)],
  ['message 2 took 10.1 s to arrive', () => ledger.delivered(0, accept(0), pass(10.1))],
  ['message 2 took 11.0 s to arrive', heldUp('postgres', 11)],
  ['message 2 took 21.0 s to arrive', heldUp('nats', 1)],
  ['message 2 took 22.0 s to arrive', heldUp('redis', 2)],
  ['message 2 took 12.0 s to arrive', displaced(0, 12)],
  ['message 2 took 23.0 s to arrive', displaced(1, 3)],
  ['message 0 came twice with no fault', () => ledger.delivered(0, 0, now)],
  ['message 0 went to the wrong agent', () => ledger.delivered(1, 0, now)],
  ['agent 0 got message 7, which nobody sent', () => ledger.delivered(0, 7, now)],
  ['message 2 was answered 404', refused('postgres', 404)],
  ['message 2 was not accepted (503), with no fault to explain it', refused('agents', 503)],
  [
    'agent 1 was dropped by a living node: cut',
    () => (ledger.doom('a'), ledger.dropped(1, 'b', 'cut', now), ledger.returned(1, now)),
  ],
  [
    'agent 0 was dropped by a living node: early',
    () => (ledger.doom('a'), ledger.dropped(0, 'a', 'early', now - 1), ledger.returned(0, now)),
  ],
  [
    'agent 0 did not come back under its uaid',
    () => (ledger.doom('a'), ledger.dropped(0, 'a', 'cut', now)),
  ],
  ['agent 0 gave up: forgotten', () => ledger.gaveUp(0, 'forgotten')],
])('the judge finds that %s', (violation, doctor) => {
  doctor();
  expect(ledger.violations()).toEqual([violation]);
});

test('a run in which nothing happened does not pass', () => {
  expect(new Ledger(2).violations()).toEqual(['2 of 2 agents never got a message']);
});

test('the figures of a phase are those of its own messages', () => {
  heldUp('postgres', 3)();
  ledger.delivered(0, 2, now);
  accept(1);
  ledger.unanswered(ledger.sending(1), 'no answer');
  expect(deliveryFigures(ledger, [2, 5])).toEqual({
    ...{ accepted: 2, heldBack: 0, notAccepted: 1, lost: 1, duplicates: 1 },
    ...{ p50: 23_000, p99: 23_000, slowest: 3_000 },
  });
});

test('a plan leaves room for the agents of two nodes, and refuses what cannot run', () => {
  const plan = planOf();
  expect(plan).toMatchObject({ agents: 500_000, nodes: 28 });
  expect([shareOf(plan, 0).from, shareOf(plan, 27).to]).toEqual([0, 500_000]);
  expect(() => planOf({ nodes: 27 })).toThrow('The nodes must be a whole number from 28 to 100.');
  expect(() => planOf({ agents: NaN })).toThrow('The agents must be a whole number');
});
