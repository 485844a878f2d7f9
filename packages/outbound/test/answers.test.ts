import fc from 'fast-check';
import { parseRetryAfter } from '@belfry/protocol';
import { answerOfReply, isRefusedSubject, retryDelay, serviceLabel } from '../src/index.ts';

const answerTo = (status, body = '', headers = {}, url = undefined) =>
  answerOfReply({ status, headers, body: Buffer.from(body) }, url && new URL(url));

test('the back-off doubles up to its longest, only adds at random, and keeps to what is asked', () => {
  const asked = fc.option(fc.nat(86_400), { nil: undefined });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2_000 }), asked, (failures, afterSeconds) => {
      const step = Math.min(2 ** (failures - 1), 3_600);
      const least = Math.max(step, afterSeconds ?? 0);
      const delay = retryDelay(failures, { afterSeconds });
      return delay >= least && delay <= least + step / 4;
    }),
  );
  expect(new Set([1, 1, 1].map((failures) => retryDelay(failures))).size).toBe(3);
});

test.each([
  ['120', 120],
  [' 0 ', 0],
  ['999999999', 86_400],
  ['Sun, 06 Nov 1994 08:50:37 GMT', 60],
  ['Sunday, 06-Nov-94 08:50:37 GMT', 60],
  ['Sun Nov  6 08:50:37 1994', 60],
  ['Sun, 06 Nov 1994 08:00:00 GMT', 0],
  ['-5', undefined],
  ['soon', undefined],
  [undefined, undefined],
])('Retry-After: %s is a wait of %s', (header, seconds) => {
  expect(parseRetryAfter(header, Date.UTC(1994, 10, 6, 8, 49, 37))).toBe(seconds);
});

test('whatever Retry-After says, the delay is from a second to a day', () => {
  const dates = fc.date({ noInvalidDate: true }).map((date) => date.toUTCString());
  const headers = fc.oneof(fc.string(), fc.bigInt().map(String), dates);
  fc.assert(
    fc.property(headers, fc.integer({ min: 1, max: 32 }), (header, attempts) => {
      const delay = retryDelay(attempts, { afterSeconds: parseRetryAfter(header, 1e12) });
      expect(delay).toBeGreaterThanOrEqual(1);
      expect(delay).toBeLessThanOrEqual(86_400 + 900);
    }),
  );
});

test.each([406, 408, 429, 500, 503])('%d may pass, after its Retry-After', (status) => {
  const answer = answerTo(status, '', { 'retry-after': '900' });
  expect(answer).toMatchObject({ result: 'busy', afterSeconds: 900 });
});

describe("the other side's reason", () => {
  test.each([
    ['{"reason":"BadJwtToken"}', {}, 'status 403: BadJwtToken'],
    ['{"code":403,"errno":109,"message":"Invalid"}', {}, 'status 403: errno 109, Invalid'],
    ['{"error":{"message":"Denied"}}', {}, 'status 403: Denied'],
    ['', { 'x-wns-status': 'dropped', 'x-wns-error-description': 'No' }, 'status 403: dropped, No'],
    ['<html><h1>Forbidden</h1></html>', {}, 'status 403'],
    ['one\r\n\u001b[31mtwo\0', {}, 'status 403: one [31mtwo'],
  ])('in %j %j is shown', (body, headers, reason) => {
    expect(answerTo(403, body, headers).reason).toBe(reason);
  });

  test('repeats nothing of the endpoint', () => {
    const url = 'https://push.example.org/send/abcdefghijklmnop';
    expect(answerTo(400, 'No abcdefghijklmnop here', {}, url).reason).toBe('status 400: No … here');
  });

  test('is one short line of text, whatever the body', () => {
    const bodies = fc.oneof(
      fc.uint8Array({ size: 'large' }),
      fc.json(),
      fc.string({ unit: 'binary' }),
    );
    fc.assert(
      fc.property(bodies, (body) => expect(answerTo(400, body).reason).toMatch(/^\P{C}{10,175}$/u)),
    );
  });
});

test.each([
  ['mailto:postmaster@localhost', true],
  ['https://push.localhost:8443', true],
  ['mailto:a@b.invalid', true],
  ['mailto: <a@example.org>', true],
  ['mailto:a@example.org', false],
  ['https://localhost.example.org', false],
])('the subject %s is known to be refused: %s', (subject, isRefused) => {
  expect(isRefusedSubject(subject)).toBe(isRefused);
});

test.each([
  ['https://web.push.apple.com', 'apple'],
  ['https://fcm.googleapis.com', 'google'],
  ['https://updates.push.services.mozilla.com', 'mozilla'],
  ['https://db5p.notify.windows.com', 'microsoft'],
  ['https://push.example.org', 'belfry'],
  ['https://push.apple.com.example.org', 'other'],
])('metrics call %s %s', (origin, label) => {
  expect(serviceLabel(origin, 'https://push.example.org/belfry')).toBe(label);
});
