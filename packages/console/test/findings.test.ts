import { findingsOf } from '../src/page/findings.ts';

const now = 1_000_000;
const well = {
  now,
  device: { subscriptions: 1 },
  connectedTo: ['home'],
  waitingCount: 0,
  waiting: [],
  lastDelivery: { at: now - 60_000, unacknowledged: false },
  lastRefusals: [],
  warnings: [],
};
const sentAgo = (ms) => ({
  waitingCount: 1,
  waiting: [{ acceptedAt: now - ms }],
  lastDelivery: { at: now, unacknowledged: true },
});
const refusedAgo = (ms, outdated = false) => ({
  lastRefusals: [{ id: 'one', at: now - ms, title: 'The key is wrong', outdated }],
});
const connected = 'good: It is connected, and nothing waits for it.';

test.each([
  ['a refusal that a message to that subscription followed', refusedAgo(90_000, true), [connected]],
  [
    'a refusal that only a message to another subscription followed',
    refusedAgo(90_000),
    [connected, expect.stringMatching(/^bad: .* The key is wrong/)],
  ],
  [
    'a refusal since the last delivery',
    refusedAgo(30_000),
    [connected, 'bad: A request for it was refused 30 s ago. The key is wrong.'],
  ],
  ['a message just sent', sentAgo(100), ['plain: It is connected, and 1 message waits for it.']],
  [
    'a message that is sent again and again',
    sentAgo(60_000),
    ['warn: It is connected, but has not acknowledged what it was sent: 1 message waits.'],
  ],
  [
    'a device that left',
    { connectedTo: [], waitingCount: 2, lastDisconnect: { at: now - 300_000 } },
    ['warn: It has been offline for 5 min, and 2 messages wait for it.'],
  ],
  [
    'a node that may have it',
    { connectedTo: [], warnings: ['other does not answer'] },
    ['plain: No node that answers has it, and nothing waits for it.'],
  ],
  [
    'no subscription',
    { device: { subscriptions: 0 } },
    [connected, 'warn: It has no subscription, so no sender can reach it.'],
  ],
  [
    'a message that it could not decrypt',
    { lastDelivery: { at: now, answer: 'undeliverable' } },
    [connected, "bad: It could not decrypt or use its last message. Check the sender's keys."],
  ],
  [
    'a message that expired while it was away',
    { lastAccepted: { at: now - 30_000, ttl: 0 } },
    [connected, "warn: No running node sent its last message in time. Check the sender's TTL."],
  ],
  ['a message that was sent in time', { lastAccepted: { at: now - 60_000, ttl: 0 } }, [connected]],
  [
    'no sender',
    { lastDelivery: undefined },
    [connected, 'plain: No running node remembers a message for it.'],
  ],
])('the findings for %s', (_, change, expected) => {
  expect(findingsOf({ ...well, ...change }).map((one) => one.join(': '))).toEqual(expected);
});
