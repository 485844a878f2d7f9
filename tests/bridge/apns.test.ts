import { jest } from '@jest/globals';
import { urgencies } from '@belfry/protocol';
import { retryDelay } from '../../packages/outbound/src/index.ts';
import { apnsUrl } from '../../services/bridge/src/apns/apns.ts';
import { until } from '../support/wait.ts';
import { ApnsStandIn, apnsStatuses, newApnsToken } from './apns-stand-in.ts';
import { handoverFor, openProvider } from './provider-kit.ts';

const taken = { result: 'taken', whole: true };
const minute = 60_000;
let standIn, provider, aheadMs;
const send = (changes = {}) => provider.send(handoverFor(newApnsToken(), changes));
const sendMany = (count) => Promise.all(Array.from({ length: count }, () => send()));
const sent = async (changes = {}) => {
  expect(await send(changes)).toEqual(taken);
  return standIn.taken.at(-1);
};
const use = (fields) => (provider = openProvider('apns', { ...standIn.fields, ...fields }));

beforeAll(() => {
  const { now } = Date;
  jest.spyOn(Date, 'now').mockImplementation(() => now() + aheadMs);
});
beforeEach(async () => {
  aheadMs = 0;
  standIn = await ApnsStandIn.start();
  use({});
});
afterEach(async () => {
  await provider.close();
  await standIn.close();
});

describe('a request', () => {
  test('shows an alert that the app may rewrite', async () => {
    const { aps, headers } = await sent();
    expect(aps).toEqual({ alert: { body: 'New notification' }, 'mutable-content': 1 });
    expect(headers).toMatchObject({ 'apns-topic': 'org.example.app', 'apns-push-type': 'alert' });

    const shown = { alert: { title: '"é",\n}', 'loc-key': 'A.b' }, sound: 'a.caf', category: 'c' };
    use(shown);
    expect((await sent()).aps).toEqual({ ...shown, 'mutable-content': 1 });
  });

  test('in the background shows nothing, and has the priority that Apple demands', async () => {
    use({ background: true });
    const { aps, headers } = await sent({ urgency: urgencies.high });
    expect(aps).toEqual({ 'content-available': 1 });
    expect(headers).toMatchObject({ 'apns-push-type': 'background', 'apns-priority': '5' });
  });

  test('has the priority of its urgency', async () => {
    const priorities = {};
    for (const [name, urgency] of Object.entries(urgencies)) {
      priorities[name] = (await sent({ urgency })).headers['apns-priority'];
    }
    expect(priorities).toEqual({ 'very-low': '1', low: '5', normal: '10', high: '10' });
  });

  test('expires with its TTL, within 30 days', async () => {
    expect((await sent({ secondsLeft: 0 })).headers['apns-expiration']).toBe('0');
    for (const [secondsLeft, kept] of [
      [600, 600],
      [2 ** 31, 30 * 86_400],
    ]) {
      const before = Math.floor(Date.now() / 1000);
      const from = (await sent({ secondsLeft })).headers['apns-expiration'] - kept;
      expect(from).toBeGreaterThanOrEqual(before);
      expect(from).toBeLessThanOrEqual(Date.now() / 1000);
    }
  });

  test('has a collapse id only for a Topic', async () => {
    const collapseKey = 'k'.repeat(64);
    expect((await sent({ collapseKey })).headers['apns-collapse-id']).toBe(collapseKey);
    expect((await sent()).headers).not.toHaveProperty('apns-collapse-id');
  });

  test('is not made for a token that would change its path', async () => {
    const answer = await send({ deviceToken: `${newApnsToken()}/../x?y` });
    expect([answer.result, standIn.opened]).toEqual(['refused', 0]);
  });

  test("is addressed to the app's environment", () => {
    expect([{}, { sandbox: false }, { sandbox: true }].map(apnsUrl)).toEqual([
      'https://api.push.apple.com',
      'https://api.push.apple.com',
      'https://api.sandbox.push.apple.com',
    ]);
  });
});

describe('an answer', () => {
  const meanings = {
    dead: 'ExpiredToken Unregistered',
    refused: `BadCollapseId BadExpirationDate BadMessageId BadPriority DuplicateHeaders
      MissingDeviceToken PayloadEmpty PayloadTooLarge`,
    'misconfigured endpoint': 'BadDeviceToken DeviceTokenNotForTopic',
    'misconfigured destination': `BadTopic MissingTopic TopicDisallowed InvalidPushType BadCertificate
      BadCertificateEnvironment BadEnvironmentKeyIdInToken ExpiredProviderToken Forbidden
      InvalidProviderToken MissingProviderToken UnrelatedKeyIdInToken BadPath MethodNotAllowed`,
    'busy endpoint': 'IdleTimeout TooManyRequests InternalServerError ServiceUnavailable Shutdown',
    'busy destination': 'TooManyProviderTokenUpdates',
  };

  test.each(Object.entries(apnsStatuses))('%s (%d) has its meaning', async (reason, status) => {
    const stop = standIn.answer(reason);
    const answer = await send();
    const meaning = [answer.result, answer.scope ?? []].flat().join(' ');
    expect(meanings[meaning].split(/\s+/)).toContain(reason);
    expect('blamesToken' in answer).toBe(meaning === 'misconfigured endpoint');
    expect(answer.reason).toContain(`APNs answered ${status} ${reason}`);
    stop();
    expect(await send()).toEqual(taken);
  });

  test('of 410 says since when the token is dead', async () => {
    standIn.answer('Unregistered', { timestamp: 1_700_000_000_123 });
    expect(await send()).toMatchObject({ result: 'dead', since: 1_700_000_000_123 });
  });

  test('of 413 is followed by the url in the place of the body', async () => {
    standIn.answer('PayloadTooLarge', { times: 1 });
    expect(await send()).toEqual({ result: 'taken', whole: false });
    expect(standIn.taken.map(({ data }) => Object.keys(data))).toEqual([['chid', 'ver', 'url']]);
  });

  test('of 5xx means a wait of 15 minutes, unless the message would not outlive that', async () => {
    standIn.answer('ServiceUnavailable');
    expect((await send({ secondsLeft: 3_600 })).afterSeconds).toBe(900);
    const answer = await send({ secondsLeft: 900 });
    const waits = [1, 2, 3, 50].map((attempt) => retryDelay(attempt, answer));
    const withinJitter = (least, index) => waits[index] >= least && waits[index] <= least * 1.25;
    expect([10, 20, 40, 60].map(withinJitter)).toEqual(Array(4).fill(true));
  });

  test('with a reason that is new removes nobody and drops nothing', async () => {
    for (const status of [400, 410]) {
      standIn.answer({ status, body: '{"reason":"SomethingNew"}' }, { times: 1 });
      expect(await send()).toMatchObject({ result: 'misconfigured', scope: 'endpoint' });
    }
  });

  test('that repeats a token is not quoted', async () => {
    const deviceToken = newApnsToken();
    standIn.answer({ status: 400, body: JSON.stringify({ reason: `Bad ${deviceToken}` }) });
    expect((await send({ deviceToken })).reason).toMatch(/^APNs answered 400 with no reason \(/);
  });
});

describe('a wrong setting', () => {
  test.each([
    ['keyId', { keyId: 'OTHERKEY12' }],
    ['teamId', { teamId: 'OTHERTEAM1' }],
    ['topic', { topic: 'org.example.other' }],
  ])('of %s is named', async (field, fields) => {
    use(fields);
    expect(await send()).toEqual({
      result: 'misconfigured',
      scope: 'destination',
      reason: expect.stringMatching(new RegExp(`check.*${field}`)),
    });
  });

  test('of the key costs APNs one request, however many wait', async () => {
    use({ keyFile: standIn.newKey().keyFile });
    const results = (await sendMany(50)).map(({ result }) => result);
    expect(results).toEqual(Array(50).fill('misconfigured'));
    expect(standIn.violations).toEqual(['InvalidProviderToken']);
  });
});

describe('streams', () => {
  test('are one at a time until a token has been accepted', async () => {
    standIn.hang({ times: 1 });
    const answers = sendMany(40);
    await until(() => standIn.held === 1);
    expect([standIn.requests, standIn.opened]).toEqual([1, 1]);
    standIn.release();
    expect(await answers).toEqual(Array(40).fill(taken));
    expect([standIn.taken.length, standIn.violations]).toEqual([40, []]);
  });

  test('keep to the limit of each connection, of which there are eight at most', async () => {
    standIn.maxStreams = 3;
    standIn.delayMs = 100;
    expect(await sendMany(200)).toEqual(Array(200).fill(taken));
    expect(standIn.opened).toBeGreaterThan(1);
    expect(standIn.opened).toBeLessThanOrEqual(8);
    expect(standIn.mostOnAConnection).toBe(3);
    expect([standIn.requests, standIn.violations]).toEqual([200, []]);
  });

  test('follow a limit that drops to one, and open no connection to get round it', async () => {
    await send();
    standIn.limitStreams(1);
    await send();
    expect(await sendMany(20)).toEqual(Array(20).fill(taken));
    expect([standIn.opened, standIn.mostOnAConnection, standIn.requests]).toEqual([1, 1, 22]);
  });

  test('that are refused are sent again, three times at most', async () => {
    standIn.answer('REFUSED_STREAM', { times: 2 });
    expect(await send()).toEqual(taken);
    standIn.reset();
    standIn.answer('REFUSED_STREAM');
    expect([(await send()).result, standIn.requests]).toEqual(['busy', 3]);
  });
});

describe('GOAWAY', () => {
  const holding = async (count) => {
    await send();
    standIn.reset();
    standIn.hang({ times: count });
    const answers = sendMany(count);
    await until(() => standIn.held === count);
    return { answers };
  };
  const connectionsOfTaken = () => standIn.taken.map(({ connection }) => connection).sort();

  test('lets earlier streams finish, and sends later ones once on a new connection', async () => {
    const { answers } = await holding(5);
    standIn.goAway({ after: 2 });
    await until(() => standIn.taken.length === 3);
    standIn.release();
    expect(await answers).toEqual(Array(5).fill(taken));
    expect(connectionsOfTaken()).toEqual([1, 1, 2, 2, 2]);
    expect(new Set(standIn.taken.map(({ data }) => data.ver)).size).toBe(5);
    await until(() => standIn.connections === 1);
    expect(standIn.violations).toEqual([]);
  });

  test('with an error leaves it to the queue to repeat what may have been taken', async () => {
    const { answers } = await holding(5);
    standIn.goAway({ after: 2, code: 2 });
    expect((await answers).map(({ result }) => result).join()).toBe('busy,busy,taken,taken,taken');
    expect(connectionsOfTaken()).toEqual([2, 2, 2]);
  });

  test('on an idle connection costs the next message nothing', async () => {
    await send();
    standIn.goAway({ reason: 'IdleTimeout' });
    expect((await sent()).connection).toBe(2);
  });
});

describe('the token', () => {
  test('is renewed within the hour and never within 20 minutes, over a day', async () => {
    for (let step = 0; step < 200; step++) {
      aheadMs += [1, 19, 7, 3][step % 4] * minute;
      if (step % 23 === 22) standIn.goAway();
      await sent();
    }
    expect(standIn.violations).toEqual([]);
    const tokens = new Set(standIn.taken.map(({ jwt }) => jwt));
    expect(tokens.size).toBeLessThanOrEqual(aheadMs / (20 * minute));
  });

  test('is not given to a new connection that would soon have to change it', async () => {
    await sent();
    aheadMs = 49 * minute;
    standIn.goAway();
    await sent();
    aheadMs = 52 * minute;
    await sent();
    expect([standIn.opened, standIn.violations]).toEqual([2, []]);
  });

  test('is replaced, with its connection, when APNs finds it expired', async () => {
    await sent();
    aheadMs = 40 * minute;
    standIn.skewMs = 25 * minute;
    expect(await send()).toEqual({
      result: 'busy',
      scope: 'destination',
      reason: expect.any(String),
    });
    expect((await sent()).connection).toBe(2);
  });

  test('blames the clock if it is expired when new, and works once that is put right', async () => {
    standIn.skewMs = 120 * minute;
    expect(await send()).toMatchObject({ reason: expect.stringContaining('clock') });
    [aheadMs, standIn.skewMs] = [standIn.skewMs, 0];
    expect(await send()).toEqual(taken);
  });
});
