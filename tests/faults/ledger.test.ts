import { jest } from '@jest/globals';
import { Ledger } from '../../tools/faults/ledger.ts';

const [mine, yours] = [{ push: 'mine' }, { push: 'yours' }];
let now, ledger, timeline;

beforeEach(() => {
  now = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => (now += 0.001));
  ledger = new Ledger({ redeliverAfter: 4 });
  ({ timeline } = ledger);
});
afterEach(() => jest.restoreAllMocks());

/** A message that is accepted, delivered, acknowledged and receipted, but for what a case changes. */
function violationsOf({ to = mine, statuses = [204], ttl = 3_600, ...changes }) {
  const message = ledger.sending(1, mine, { ttl });
  Object.assign(message, { id: 'a', fate: 'accepted', answeredAt: performance.now() });
  Object.assign(message, { acknowledged: true }, changes);
  if (to) ledger.delivered(1, 'a', to);
  for (const status of statuses) ledger.receipt('a', status);
  return ledger.violations();
}

test.each([
  [{}, []],
  [{ to: null, ttl: 1, statuses: [410], acknowledged: false }, []],
  [{ to: null }, ['1 was accepted and never delivered']],
  [{ to: yours }, ['1 went to the wrong agent']],
  [{ ttl: 1, answeredAt: -10_000 }, ['1 was delivered after its TTL']],
  [{ statuses: [] }, ['1 has no receipt']],
  [{ statuses: [410] }, ['1 has a 410 though it did not expire']],
  [{ ttl: 1, statuses: [204, 410] }, ['1 has two different receipts']],
  [{ acknowledged: false }, ['1 has a 204 though nobody acknowledged it']],
  [{ fate: 'refused' }, ['1 was refused, and delivered']],
])('the checker judges %j as %j', (changes, expected) => {
  expect(violationsOf(changes)).toEqual(expected);
});

test('of one topic only the last message is owed, and only 429 and 503 may refuse', () => {
  for (const number of [1, 2])
    ledger.sending(number, mine, { ttl: 99, topic: 't' }).fate = 'accepted';
  for (const status of [201, 429, 503, 404, 500]) ledger.answered('a push', status);
  expect(ledger.violations()).toEqual([
    'a push was answered 404',
    'a push was answered 500',
    '2 was accepted and never delivered',
    '2 has no receipt',
  ]);
});

const pass = (seconds) => (now += seconds * 1000);

/** A push whose answer is lost. */
function attempt(options = {}, subscription = mine) {
  return ledger.sending(ledger.messages.size + 1, subscription, { ttl: 3_600, ...options });
}

function accept(message) {
  const id = `id-${message.number}`;
  return Object.assign(message, { id, fate: 'accepted', answeredAt: performance.now() });
}

const send = (options = {}, subscription = mine) => accept(attempt(options, subscription));

function deliver({ number, subscription }, connection = undefined) {
  return ledger.delivered(number, `id-${number}`, subscription, undefined, connection);
}

function acknowledge(message) {
  return Object.assign(message, { acknowledged: true, acknowledgedAt: performance.now() });
}

/** Delivered, acknowledged and receipted. */
function finish(message, connection = undefined) {
  ledger.receipt(acknowledge(deliver(message, connection)).id, 204);
  return message;
}

function faultFor(seconds, kind) {
  const end = timeline.fault(kind);
  pass(seconds);
  end();
}

function awayFor(seconds, reader) {
  timeline.disconnected(reader);
  pass(seconds);
  timeline.connected(reader);
}

const expectViolations = (...expected) => expect(ledger.violations()).toEqual(expected);
const connect = () => ({ openedAt: performance.now() });

describe('the 10 s', () => {
  const late = '1 took 39.0 s to arrive';

  test.each([
    ['9.9 s pass', () => pass(9.9), []],
    ['10.1 s pass', () => pass(10.1), ['1 took 10.1 s to arrive']],
    ['39 s pass', () => pass(39), [late]],
    ['NATS is away for 39 s', () => faultFor(39, 'nats'), [late]],
    ['Redis is away for 39 s', () => faultFor(39, 'redis'), [late]],
    ['another node is dead for 39 s', () => faultFor(39, 'node'), [late]],
    ['another agent is away for 39 s', () => awayFor(39, yours), [late]],
    [
      'nodes take 39 s to find PostgreSQL',
      () => (timeline.aftermath('postgres'), pass(39)),
      [late],
    ],
    ['PostgreSQL is away for 39 s', () => faultFor(39, 'postgres'), []],
    ['its agent is away for 39 s', () => awayFor(39, mine), []],
    [
      '6 s pass on each side of an outage',
      () => (pass(6), faultFor(20, 'postgres'), pass(6)),
      ['1 took 12.0 s to arrive'],
    ],
    [
      '11 s follow two excuses that overlap',
      () => (timeline.disconnected(mine), faultFor(8, 'postgres'), awayFor(1, mine), pass(11)),
      ['1 took 11.0 s to arrive'],
    ],
  ])('a message arrives after %s', (_, wait, expected) => {
    const message = send();
    wait();
    finish(message);
    expectViolations(...expected);
  });

  test('a TTL of 30 s is long enough to be owed', () => {
    const { id } = send({ ttl: 30 });
    pass(31);
    ledger.receipt(id, 410);
    expectViolations('1 was accepted and never delivered');
  });

  test('an agent that stays away does not excuse a loss', () => {
    timeline.disconnected(mine);
    send();
    expect(ledger.stranded).toHaveLength(1);
  });

  test.each([
    ['with no fault', () => pass(12), ['1 waited 12.0 s for its receipt']],
    ['in a fault of NATS', () => faultFor(12, 'nats'), ['1 waited 12.0 s for its receipt']],
    ['while its agent is away', () => awayFor(12, mine), ['1 waited 12.0 s for its receipt']],
    ['while its reader is away', () => awayFor(12, yours), []],
    ['in an outage of PostgreSQL', () => faultFor(12, 'postgres'), []],
  ])('a receipt takes 12 s %s', (_, wait, expected) => {
    const message = acknowledge(deliver(send({ reader: yours })));
    message.confirmedAt = performance.now();
    wait();
    ledger.receipt(message.id, 204, yours);
    expectViolations(...expected);
  });

  test('a receipt is due after an acknowledgement with no answer, and after an expiry', () => {
    const [taken, expired] = [acknowledge(deliver(send())), send({ ttl: 1 })];
    pass(13);
    ledger.receipt(taken.id, 204);
    ledger.receipt(expired.id, 410);
    expectViolations('1 waited 13.0 s for its receipt', '2 waited 11.0 s for its receipt');
  });

  test.each([
    ['at once', (gone) => gone(), []],
    ['never', () => pass(1), ['a removal never reached its monitor']],
    ['after an outage', (gone) => (faultFor(12, 'postgres'), gone()), []],
    [
      'after a fault of NATS',
      (gone) => (faultFor(12, 'nats'), gone()),
      ['a removal took 12.0 s to reach its monitor'],
    ],
  ])('a removal is noticed %s', (_, notice, expected) => {
    const subscription = { push: 'leaving' };
    const { id } = deliver(send({}, subscription));
    ledger.removing(subscription).answeredAt = performance.now();
    ledger.receipt(id, 410);
    notice(() => ledger.gone(subscription));
    expectViolations(...expected);
  });
});

describe('topics', () => {
  const topic = { topic: 't' };

  test('one earlier 503 does not excuse the loss of 100 messages', () => {
    attempt(topic);
    for (let count = 0; count < 100; count++) send(topic);
    expectViolations('101 was accepted and never delivered', '101 has no receipt');
  });

  test('each of them is lost if it had its 10 s before the next', () => {
    attempt(topic);
    for (let count = 0; count < 100; count++) {
      send(topic);
      pass(11);
    }
    expect(ledger.stranded).toHaveLength(100);
  });

  test('a push with no answer replaces another only if it arrives in its place', () => {
    send(topic);
    const unanswered = attempt(topic);
    expectViolations('1 was accepted and never delivered', '1 has no receipt');
    finish(unanswered);
    expectViolations();
  });

  test('an earlier one may commit late, but not after it has arrived', () => {
    const slow = attempt(topic);
    send(topic);
    finish(slow);
    expectViolations();
    send(topic);
    expectViolations('3 was accepted and never delivered', '3 has no receipt');
  });

  test('a replaced message must not follow its replacement', () => {
    const old = send(topic);
    finish(send(topic));
    deliver(old);
    expectViolations('1 was delivered after its replacement');
  });

  test('nor come again on a later connection, though an older one may still bring it', () => {
    timeline.fault('agents');
    const [old, older] = [send(topic), connect()];
    finish(send(topic), connect());
    deliver(old, older);
    expectViolations();
    deliver(old, connect());
    expectViolations('1 was delivered after its replacement');
  });

  test('one that was replaced before its acknowledgement has no receipt', () => {
    const old = deliver(send(topic));
    finish(send(topic));
    ledger.receipt(acknowledge(old).id, 204);
    expectViolations('1 has a 204 though it had been replaced');
  });

  test('one that was acknowledged before the next was sent has one', () => {
    acknowledge(deliver(send(topic))).confirmedAt = performance.now();
    finish(send(topic));
    expectViolations('1 has no receipt');
  });
});

describe('order', () => {
  const overtaken = (number) => `${number} was delivered after a newer message`;

  test('a backlog in reverse is wrong, in any fault', () => {
    timeline.fault('node');
    for (const message of [send(), send(), send()].reverse()) finish(message);
    expectViolations(overtaken(2), overtaken(1));
  });

  test('pushes that were under way at once have no order', () => {
    for (const message of [attempt(), attempt()].map(accept).reverse()) finish(message);
    expectViolations();
  });

  test('across a set, only what waited for the connection has an order', () => {
    const waiting = [send(), send({}, yours)];
    const connection = connect();
    for (const message of waiting.reverse()) finish(message, connection);
    for (const message of [send(), send({}, yours)].reverse()) finish(message, connection);
    expectViolations(overtaken(1));
  });

  test('a backlog that comes again is in order again', () => {
    const backlog = [send(), send()].map((message) => deliver(message));
    awayFor(1, mine);
    const connection = connect();
    for (const message of backlog.reverse()) finish(message, connection);
    expectViolations(overtaken(1));
  });
});

describe('a TTL of 0', () => {
  const dropped = '1 had a TTL of 0, and was dropped with no fault';

  test.each([
    ['with no fault', () => undefined, [dropped]],
    ['in a fault of Redis', () => timeline.fault('redis'), [dropped]],
    ['after a fault of NATS', () => faultFor(1, 'nats'), [dropped]],
    ['in a fault of NATS', () => timeline.fault('nats'), []],
    ['with its agent away', () => timeline.disconnected(mine), []],
  ])('is dropped %s', (_, before, expected) => {
    before();
    send({ ttl: 0 });
    expectViolations(...expected);
    expect(ledger.settled).toBe(expected.length === 0);
  });

  test('needs no receipt, and is not kept for later', () => {
    deliver(send({ ttl: 0 }));
    const kept = send({ ttl: 0 });
    awayFor(5, mine);
    deliver(kept);
    expectViolations('2 was delivered after its TTL');
  });

  test('alone may fail for want of NATS', () => {
    timeline.fault('nats');
    for (const ttl of [0, 60]) attempt({ ttl }).failedAt = performance.now();
    timeline.fault('postgres');
    attempt().failedAt = performance.now();
    expectViolations('2 was not accepted (no answer), with no fault to explain it');
  });
});

describe('repeats', () => {
  const twice = ['1 came twice with no fault', '1 has its receipt twice with no fault'];

  test.each([
    ['no fault', () => pass(5), twice],
    ['a fault', () => faultFor(1, 'node'), []],
    ['a reconnect of the agent', () => awayFor(1, mine), twice.slice(1)],
  ])('a message and its receipt come again after %s', (_, between, expected) => {
    const message = finish(send());
    between();
    finish(message);
    expectViolations(...expected);
  });

  test.each([
    [1, [twice[0]]],
    [4, []],
    [15, ['1 was not acknowledged, and not sent again in time']],
  ])('an unacknowledged message comes again after %d s', (seconds, expected) => {
    const message = deliver(send({ ignored: 1 }));
    pass(seconds);
    finish(message);
    expectViolations(...expected);
  });
});

describe('what nobody asked for', () => {
  const stray = (status, id) => `a receipt of ${status} came for ${id}, which nobody sent`;

  test('an unknown body', () => {
    ledger.delivered(7, 'a', mine);
    expectViolations('a body of 7 was delivered, which nobody sent');
  });

  test('a stray receipt', () => {
    ledger.receipt('a', 204);
    expectViolations(stray(204, 'a'));
  });

  test('a push with no answer explains one 410, if it can have expired', () => {
    for (const ttl of [1, 3_600]) attempt({ ttl });
    pass(2);
    ledger.receipt('a', 204);
    for (const id of ['b', 'c']) ledger.receipt(id, 410);
    expectViolations(stray(204, 'a'), stray(410, 'c'));
  });

  test.each([
    ['has a receipt at the wrong reader', {}, 0, [204, yours]],
    ['has a receipt of 200', {}, 0, [200]],
    ['has a 204 though it had expired', { ttl: 1 }, 3, [204]],
    ['has a 410 though it did not expire', { ttl: 5 }, 3, [410]],
  ])('a message that %s', (fault, options, seconds, receipt) => {
    const message = deliver(send(options));
    pass(seconds);
    ledger.receipt(acknowledge(message).id, ...receipt);
    expectViolations(`1 ${fault}`);
  });

  test('a 404 with no removal, and a 503 with no time to come back', () => {
    ledger.gone(mine);
    for (const headers of [{ 'retry-after': '1' }, {}]) ledger.answered('a push', 503, headers);
    expectViolations('a monitor was answered 404', 'a push was answered 503 with no Retry-After');
  });

  test('an outage of PostgreSQL may turn a reader down, and only a lost node may end one', () => {
    ledger.hungUp(false);
    timeline.fault('postgres');
    for (const established of [false, true]) ledger.hungUp(established);
    timeline.fault('node');
    ledger.hungUp(true);
    expectViolations(
      "a living node turned down a reader's connection",
      "a living node ended a reader's connection",
    );
  });
});
