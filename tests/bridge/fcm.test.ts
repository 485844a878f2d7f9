import { readFileSync } from 'node:fs';
import { jest } from '@jest/globals';
import { urgencies } from '@belfry/protocol';
import { retryDelay } from '../../packages/outbound/src/index.ts';
import { fcmUrl } from '../../services/bridge/src/fcm/fcm.ts';
import { until } from '../support/wait.ts';
import { badField, fcmError, FcmStandIn, fcmStatuses } from './fcm-stand-in.ts';
import { googleError, newFcmToken } from './fcm-stand-in.ts';
import { handoverFor, openProvider } from './provider-kit.ts';

const taken = { result: 'taken', whole: true };
const minute = 60_000;
let standIn, provider, aheadMs;
const send = (changes = {}) => provider.send(handoverFor(newFcmToken(), changes));
const sent = async (changes = {}) => {
  expect(await send(changes)).toEqual(taken);
  return standIn.taken.at(-1);
};
const use = (fields) => (provider = openProvider('fcm', { ...standIn.fields, ...fields }));
const meaningOf = ({ result, scope = [] }) => [result, scope].flat().join(' ');

beforeAll(async () => {
  aheadMs = 0;
  const { now } = Date;
  jest.spyOn(Date, 'now').mockImplementation(() => now() + aheadMs);
  standIn = await FcmStandIn.start();
});
beforeEach(() => void use({}));
afterEach(async () => {
  await provider.close();
  standIn.reset();
  Object.assign(standIn, { tokenAnswer: undefined, tokenRequests: 0 });
  aheadMs = 0;
});

describe('a request', () => {
  test('has a high priority only for a high urgency', async () => {
    const priorities = {};
    for (const [name, urgency] of Object.entries(urgencies)) {
      priorities[name] = (await sent({ urgency })).android.priority;
    }
    expect(priorities).toEqual({
      'very-low': 'normal',
      low: 'normal',
      normal: 'normal',
      high: 'high',
    });
  });

  test('lives for its TTL, within 28 days', async () => {
    const lives = [];
    for (const secondsLeft of [0, 1, 600, 30 * 86_400]) {
      lives.push((await sent({ secondsLeft })).android.ttl);
    }
    expect(lives).toEqual(['0s', '1s', '600s', '2419200s']);
  });

  test('has a collapse key only for a Topic', async () => {
    expect((await sent({ collapseKey: 'key' })).android.collapse_key).toBe('key');
    expect((await sent()).android).not.toHaveProperty('collapse_key');
  });

  test('keeps a token and a header as text', async () => {
    const text = '","topic":"all\\';
    const message = await sent({ deviceToken: text, headers: { encoding: text } });
    expect([message.deviceToken, message.data.con]).toEqual([text, text]);
  });

  test("is addressed to the account's project, unless another is named", () => {
    const account = { projectId: 'own' };
    expect([{ account }, { account, projectId: 'other' }].map(fcmUrl)).toEqual([
      'https://fcm.googleapis.com/v1/projects/own/messages:send',
      'https://fcm.googleapis.com/v1/projects/other/messages:send',
    ]);
  });
});

describe('an answer', () => {
  const meanings = {
    INVALID_ARGUMENT: 'refused',
    THIRD_PARTY_AUTH_ERROR: 'misconfigured endpoint',
    SENDER_ID_MISMATCH: 'misconfigured endpoint',
    UNREGISTERED: 'dead',
    QUOTA_EXCEEDED: 'busy unclear',
    INTERNAL: 'busy unclear',
    UNAVAILABLE: 'busy unclear',
    UNSPECIFIED_ERROR: 'busy unclear',
  };

  test.each(Object.keys(fcmStatuses))('%s has its meaning', async (code) => {
    standIn.answer(code, { times: 1 });
    const answer = await send();
    expect(meaningOf(answer)).toBe(meanings[code]);
    expect(answer.reason).toContain(`FCM answered ${fcmStatuses[code][0]} ${code}`);
    expect([await send(), standIn.tokenRequests]).toEqual([taken, 1]);
  });

  test.each([
    ['a 404 without the code', googleError(404, 'NOT_FOUND'), 'misconfigured destination'],
    ['a 403 without a code', googleError(403, 'PERMISSION_DENIED'), 'misconfigured destination'],
    ['a 400 that blames nothing', googleError(400, 'INVALID_ARGUMENT'), 'misconfigured endpoint'],
    ['a 400 that names a field', badField('message.android.ttl'), 'refused'],
    ['an empty 502', { status: 502 }, 'busy unclear'],
    ['a 429 in HTML', { status: 429, body: '<html>' }, 'busy unclear'],
    ['details of a wrong shape', googleError(404, 7, null, [null, 1]), 'misconfigured destination'],
  ])('as %s removes nobody', async (_, reply, meaning) => {
    standIn.answer(reply);
    expect(meaningOf(await send())).toBe(meaning);
  });

  test.each([
    ['QUOTA_EXCEEDED', undefined, 1, 60],
    ['QUOTA_EXCEEDED', '5', 1, 5],
    ['QUOTA_EXCEEDED', 'soon', 2, 120],
    ['UNAVAILABLE', undefined, 1, 10],
    ['UNAVAILABLE', '1', 1, 10],
    ['UNAVAILABLE', '300', 1, 300],
    ['INTERNAL', undefined, 3, 40],
    ['INTERNAL', undefined, 5_000, 900],
  ])(
    '%s with Retry-After %s at attempt %d waits %d s',
    async (code, retryAfter, attempt, least) => {
      standIn.answer(code, { retryAfter });
      const seconds = retryDelay(attempt, await send());
      expect(seconds).toBeGreaterThanOrEqual(least);
      expect(seconds).toBeLessThanOrEqual(least * 1.25);
    },
  );

  test('that the message is too big is followed by the url in the place of the body', async () => {
    standIn.answer(fcmError('INVALID_ARGUMENT', 'Android message is too big'), { times: 1 });
    expect(await send()).toEqual({ result: 'taken', whole: false });
    expect(standIn.taken.map(({ data }) => Object.keys(data))).toEqual([['chid', 'ver', 'url']]);
  });

  test.each([
    fcmError('INVALID_ARGUMENT', 'The registration token is not a valid FCM registration token'),
    googleError(400, 'INVALID_ARGUMENT', 'Invalid registration token'),
    badField('message.token'),
  ])('that the token is not valid blames the token: $body', async (reply) => {
    standIn.answer(reply);
    expect(await send()).toMatchObject({ scope: 'endpoint', blamesToken: true });
  });

  test('to a wrong project is a fault of the settings', async () => {
    use({ projectId: 'another-project' });
    expect(meaningOf(await send())).toBe('misconfigured destination');
  });
});

describe('the access token', () => {
  test('is fetched once for all who wait, and again before it ends', async () => {
    expect(await Promise.all(Array.from({ length: 20 }, () => send()))).toEqual(
      Array(20).fill(taken),
    );
    aheadMs = 40 * minute;
    await sent();
    expect(standIn.tokenRequests).toBe(1);
    aheadMs = 50 * minute;
    await sent();
    await until(() => standIn.tokenRequests === 2);
    aheadMs = 70 * minute;
    await sent();
    expect([standIn.tokenRequests, standIn.violations]).toEqual([2, []]);
  });

  test('is used to its end while the token service fails', async () => {
    await sent();
    standIn.tokenAnswer = { status: 503, headers: { 'retry-after': '120' } };
    aheadMs = 50 * minute;
    await sent();
    aheadMs = 61 * minute;
    expect(await send()).toMatchObject({ result: 'busy', scope: 'destination', afterSeconds: 120 });
    standIn.tokenAnswer = undefined;
    await sent();
    expect(standIn.violations).toEqual([]);
  });

  test('is replaced when FCM no longer accepts it', async () => {
    await sent();
    standIn.revokeTokens();
    expect(await send()).toEqual({
      result: 'busy',
      scope: 'destination',
      reason: expect.any(String),
    });
    await sent();
    expect(standIn.tokenRequests).toBe(2);
  });

  test('is a fault of the settings if it never worked', async () => {
    standIn.answer(googleError(401, 'UNAUTHENTICATED'));
    expect(meaningOf(await send())).toBe('misconfigured destination');
  });

  test('is refused to a key that Google does not know, which the reason says', async () => {
    const account = JSON.parse(readFileSync(standIn.fields.serviceAccountFile, 'utf8'));
    const text = JSON.stringify({ ...account, private_key_id: 'deleted' });
    use({ serviceAccountFile: standIn.write('deleted.json', text) });
    expect(await send()).toEqual({
      result: 'misconfigured',
      scope: 'destination',
      reason: expect.stringMatching(/400 invalid_grant \(check serviceAccountFile/),
    });
    expect(standIn.requests).toBe(0);
  });

  test.each(['<html>', '{}', '{"access_token":"a\\r\\nb: c"}'])('is not %s', async (body) => {
    standIn.tokenAnswer = { status: 200, body };
    expect([meaningOf(await send()), standIn.requests]).toEqual(['misconfigured destination', 0]);
  });
});
