import { states } from '../../tools/faults/notify/judge-deliveries.ts';
import { NotifyLedger } from '../../tools/faults/notify/ledger.ts';

const kinds = { a: 'quiet', b: 'opens', c: 'dead', d: 'refused', e: 'quiet' };
const eventOf = (subscription, state, user = `user-${subscription}`) => ({
  type: `delivery.${state}`,
  data: { notification: 'n', subscription, user },
});

/** A sound story of one notification for a to d, but for what `changes` replaces. */
function ledgerOf(changes = {}) {
  const story = {
    pushes: ['a', 'b'],
    reports: ['b delivered', 'b opened'],
    deliveries: ['a sent', 'b opened', 'c gone', 'd failed'],
    events: ['a sent', 'b sent', 'b delivered', 'b opened', 'c gone', 'd failed'],
    ...{ state: 'done', counts: {}, mayEnd: [] },
    ...changes,
  };
  const ledger = new NotifyLedger(
    new Map(Object.entries(kinds).map(([id, kind]) => [id, { kind, user: `user-${id}` }])),
  );
  const notification = ledger.asked(1, ['a', 'b', 'c', 'd'], story.mayEnd);
  for (const id of story.pushes) ledger.pushed(1, id);
  for (const report of story.reports) ledger.reported(1, ...report.split(' '));
  for (const event of story.events) ledger.received(event, eventOf(...event.split(' ')));
  const deliveries = story.deliveries
    .map((text) => text.split(' '))
    .map(([subscription, state, user = `user-${subscription}`]) => ({ subscription, state, user }));
  const countOf = (state) => [state, deliveries.filter((one) => one.state === state).length];
  const counts = { ...Object.fromEntries(states.map(countOf)), ...story.counts };
  Object.assign(notification, { id: 'n', deliveries, summary: { state: story.state, counts } });
  return ledger;
}

const others = ['b opened', 'c gone', 'd failed'];
const othersEvents = ['b delivered', ...others];
/** The story in which a's delivery has this state, and the webhook has heard so. */
const ending = (state) => ({
  deliveries: [`a ${state}`, ...others],
  events: [`a ${state}`, ...othersEvents],
});

test.each([
  ['as it should go', {}],
  ['a report that overtook `sent`', ending('sent')],
  ['a cancel that was asked for', { ...ending('cancelled'), mayEnd: ['cancelled'], pushes: ['b'] }],
  [
    'a dead subscription that had been removed',
    {
      deliveries: ['a sent', 'b opened', 'd failed'],
      events: ['a sent', 'b delivered', 'b opened', 'd failed'],
    },
  ],
])('no violation: %s', (_, changes) => {
  expect(ledgerOf(changes).violations()).toEqual([]);
});

test.each([
  ['1 for a is sent, and was never pushed', { pushes: ['b'] }],
  ['1 for a was pushed twice', { pushes: ['a', 'a', 'b'] }],
  ['1 was pushed to e, which it was not for', { pushes: ['a', 'b', 'e'] }],
  ['1 is still sending', { state: 'sending' }],
  ['1 is still cancelled', { state: 'cancelled' }],
  ['1 counts 2 as sent, and lists 1', { counts: { sent: 2 } }],
  ['1 counts undefined as replaced, and lists 0', { counts: { replaced: undefined } }],
  ['1 for a has 0 deliveries', { deliveries: others, events: othersEvents }],
  ['1 for a has 2 deliveries', { deliveries: ['a sent', 'a sent', ...others] }],
  ['1 for a is pending, and should be sent', { ...ending('pending'), events: othersEvents }],
  ['1 for a is delivered, and should be sent', ending('delivered')],
  ['1 for a is gone, and should be sent', ending('gone')],
  ['1 for a is expired, and was never pushed', { ...ending('expired'), pushes: ['b'] }],
  [
    '1 for a is sent, and should be delivered',
    { reports: ['a delivered', 'b delivered', 'b opened'] },
  ],
  ['1 for a names the user x', { ...ending('sent x') }],
  [
    '1 has a delivery for e, which it was not for',
    {
      deliveries: ['a sent', 'e sent', ...others],
      events: ['a sent', 'e sent', ...othersEvents],
    },
  ],
  ['1 for a has no event for sent', { events: othersEvents }],
  ['1 for b has no event for delivered', { events: ['a sent', ...others] }],
  [
    '1 for a is sent, and had an event for failed',
    { events: ['a sent', 'a failed', ...othersEvents] },
  ],
  ['1 for a had sent told twice', { events: ['a sent', 'a sent', ...othersEvents] }],
  ['1 for a had several events for sent', { events: ['a sent', 'a sent user-a', ...othersEvents] }],
  ['an event of 1 for a names the user x', { events: ['a sent x', ...othersEvents] }],
  [
    'an event tells of n e, which is no delivery',
    { events: ['a sent', 'e sent', ...othersEvents] },
  ],
])('violation: %s', (sentence, changes) => {
  expect(ledgerOf(changes).violations()).toEqual([sentence]);
});

test('violation: a notification that was accepted is unknown', () => {
  const ledger = ledgerOf();
  ledger.asked(2, ['a']);
  expect(ledger.violations()).toEqual(['2 was accepted, and is unknown']);
});

test('violation: one id for two events, which a receiver would take for a repeat', () => {
  const ledger = ledgerOf(ending('sent'));
  ledger.received('a sent', eventOf('b', 'sent'));
  expect(ledger.violations()).toEqual(['the id a sent stands for two events']);
});

test('a fault excuses repeats, which are counted', () => {
  const events = ['a sent', 'a sent', ...othersEvents];
  const ledger = ledgerOf({ pushes: ['a', 'a', 'a', 'b'], events });
  ledger.excusesRepeats = true;
  expect(ledger.violations()).toEqual([]);
  expect(ledger.figures(0)).toMatchObject({
    states: { sent: 1, opened: 1, gone: 1, failed: 1 },
    ...{ deliveries: 4, repeatedPushes: 2, events: 5, repeatedEvents: 1 },
  });
});
