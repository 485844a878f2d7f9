import { onEachTopology } from '../support/belfry/deployment.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { Http } from '../support/clients/http.ts';
import { stored } from '../support/clients/monitors.ts';
import { rawConnection, rawExchange, requestHead } from '../support/clients/raw-http1.ts';
import { storedRows } from '../support/database/stored-rows.ts';
import { inParallel, until } from '../support/wait.ts';

const aesgcm = { 'content-encoding': 'aesgcm', encryption: 'salt=AAAA', 'crypto-key': 'dh=AAAA' };
const manyHeaders = Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`x-${n}`, 'a']));

onEachTopology({ maxBacklog: 3, pushRate: 2, requestTimeout: 2 }, (deployment) => {
  let http, url, push, set, sent, subscribe;
  beforeEach(async () => {
    http ??= new Http(deployment());
    subscribe = `${deployment().connection[0].origin}/subscribe`;
    ({ url, push, set } = await http.subscribe());
    sent = await http.send(push, 'kept', { ttl: '600', topic: 'a', prefer: 'respond-async' });
  });
  async function expectNothingStored(work) {
    const before = await storedRows(deployment());
    await work();
    expect(await storedRows(deployment())).toEqual(before);
  }

  describe.each(['h1', 'h2'])('over %s', (version) => {
    const ask = (method, target, headers, body) => http[version](method, target, { headers, body });

    test('a push with a bad header is refused, and replaces nothing', () =>
      expectNothingStored(async () => {
        for (const [headers, status, code, cause] of [
          [{ link: 'no brackets' }, 400, 'link_invalid', /<URL>/],
          [{ link: '</a; rel=b' }, 400, 'link_invalid', /<URL>/],
          [{ link: '</a>; rel="open' }, 400, 'link_invalid', /<URL>/],
          [
            { link: '<https://[>; rel="urn:ietf:params:push:receipt"' },
            400,
            'receipt_subscription_invalid',
          ],
          [{ 'content-type': 'a'.repeat(300) }, 400, 'content_invalid', /Content-Type/],
          [{ 'content-encoding': 'a'.repeat(300) }, 400, 'content_invalid', /Content-Encoding/],
          [{ ...aesgcm, encryption: 'rs=1' }, 400, 'content_invalid', /salt/],
          [{ ...aesgcm, encryption: 'salt=AAAA;rs=x' }, 400, 'content_invalid', /rs/],
          [{ ...aesgcm, 'crypto-key': 'dh=!' }, 400, 'content_invalid', /dh/],
          [{ ...aesgcm, 'crypto-key': 'dh=AA,dh=BB' }, 400, 'content_invalid', /dh/],
          [{ authorization: 'vapid t=", k=\\' }, 403, 'vapid_invalid'],
          [{ 'x-large': 'a'.repeat(20_000) }, 431, 'headers_too_large', /bytes/],
        ]) {
          const all = { ttl: '60', topic: 'a', prefer: 'respond-async', ...headers };
          expectProblem(await ask('POST', push, all, 'x'), status, code, cause);
        }
      }));

    test('a bad request to subscribe or monitor is refused', () =>
      expectNothingStored(async () => {
        const options = { 'content-type': 'application/webpush-options+json' };
        expectProblem(await ask('POST', subscribe, { link: set }), 400, 'link_invalid');
        expectProblem(await ask('POST', subscribe, options, '{"vapid":1}'), 400, 'key_invalid');
        expectProblem(
          await ask('POST', subscribe, options, ' '.repeat(9_000)),
          413,
          'body_too_large',
        );
        const monitor = (target, headers) =>
          ask('GET', target, { accept: 'text/event-stream', ...headers });
        for (const prefer of ['wait', 'wait=-1', 'wait=1.5', 'wait=soon']) {
          expectProblem(await monitor(sent.receipts, { prefer }), 400, 'prefer_invalid', /wait/);
        }
        for (const urgency of ['now', ['low', 'high']]) {
          expectProblem(await monitor(set, { urgency }), 400, 'urgency_invalid');
        }
      }));

    test('an unknown path is 404, and a wrong method 405 with Allow', () =>
      expectNothingStored(async () => {
        for (const target of [
          `${url}/a`,
          `${push}/a`,
          `${sent.receipts}/a/b`,
          `${subscribe}s`,
          `${subscribe}/a`,
        ]) {
          expectProblem(await ask('POST', target), 404, 'not_found');
        }
        for (const token of ['', '%00', '%', "'", '%ff%fe', '__proto__', 'a'.repeat(5_000)]) {
          const swap = (target) => target.replace(/[^/]*$/, token);
          expectProblem(await ask('POST', swap(push), { ttl: '1' }), 404, 'subscription_not_found');
          expectProblem(await ask('GET', swap(url)), 404, 'subscription_not_found');
          expectProblem(await ask('DELETE', swap(set)), 404, 'set_not_found');
          expectProblem(await ask('GET', swap(sent.location)), 404, 'message_not_found');
          expectProblem(
            await ask('DELETE', `${swap(sent.receipts)}/${sent.id}`),
            404,
            'receipt_subscription_not_found',
          );
        }
        for (const [method, target, allowed] of [
          ['GET', subscribe, 'POST'],
          ['PUT', push, 'POST'],
          ['DELETE', push, 'POST'],
          ['POST', url, 'GET, DELETE'],
          ['PATCH', sent.location, 'DELETE'],
          ['GET', `${sent.receipts}/${sent.id}`, 'DELETE'],
        ]) {
          const refused = await ask(method, target);
          expectProblem(refused, 405, 'method_not_allowed');
          expect(refused.headers.allow).toContain(allowed);
        }
      }));

    test('many small headers are within the limit', async () => {
      expect((await ask('POST', push, { ...manyHeaders, ttl: '60' })).status).toBe(201);
    });
  });

  test('bytes that are not HTTP/1.1 get 400', () =>
    expectNothingStored(async () => {
      const post = (...lines) => requestHead('POST', push, 'TTL: 60', ...lines);
      for (const text of [
        '\x00\x01 not HTTP\r\n\r\n',
        post('No colon'),
        post('Topic: a\x00b'),
        post('Content-Length: -1'),
        `${post('Content-Length: 1', 'Content-Length: 2')}ab`,
        `${post('Content-Length: 1', 'Transfer-Encoding: chunked')}0\r\n\r\n`,
        `${post('Transfer-Encoding: chunked')}1\r\na\r\nzz\r\n`,
      ]) {
        const [response] = await rawExchange(deployment(), push, text);
        expectProblem(response, 400, 'request_invalid');
      }
    }));

  test('a whole request is answered before the bad bytes that follow it are', async () => {
    const text = `${requestHead('POST', push, 'TTL: 60', 'Content-Length: 5')}whole\x00\r\n\r\n`;
    const responses = await rawExchange(deployment(), push, text);
    expect((await stored(http, url)).texts).toEqual(['kept', 'whole']);
    expect(responses.map(({ status }) => status)).toEqual([201, 400]);
  });

  test('of a sender that leaves at once, a whole message is stored and half of one is not', async () => {
    const own = await http.subscribe();
    const head = requestHead('POST', own.push, 'TTL: 60', 'Content-Length: 5');
    for (const body of ['ha', 'whole']) {
      const { socket, responses } = await rawConnection(deployment(), own.push);
      socket.end(head + body);
      await responses;
    }
    const texts = async () => (await stored(http, own.url)).texts;
    await until(async () => (await texts()).length > 0, 'the message');
    expect(await texts()).toEqual(['whole']);
  });

  test('an HTTP/1.0 sender is not sent 100 Continue', async () => {
    const head = requestHead('POST', push, 'TTL: 60', 'Expect: 100-continue', 'Content-Length: 1');
    const responses = await rawExchange(deployment(), push, `${head.replace('/1.1', '/1.0')}x`);
    expect(responses.map(({ status }) => status)).toEqual([201]);
  });

  test('a request that stalls gets 408', () =>
    expectNothingStored(async () => {
      const head = requestHead('POST', push, 'TTL: 60', 'Content-Length: 9');
      const stalled = [head.slice(0, -4), `${head}half`].map((text) =>
        rawExchange(deployment(), push, text),
      );
      for (const [response] of await Promise.all(stalled))
        expectProblem(response, 408, 'request_timeout');
    }));

  test('RFC 8030 §7.2: a full backlog gets 429, drops nothing, and takes a replacement', async () => {
    for (const text of ['two', 'three']) await http.send(push, text, { ttl: '600' });
    await expectNothingStored(async () => {
      const refused = await http.send(push, 'four', { prefer: 'respond-async' });
      expectProblem(refused, 429, 'backlog_full');
      expect(Number(refused.headers['retry-after'])).toBeGreaterThanOrEqual(1);
    });
    expect((await http.send(push, 'new', { topic: 'a', ttl: '600' })).status).toBe(201);
    expect((await stored(http, url)).texts).toEqual(['two', 'three', 'new']);
  });

  test('RFC 8030 §8.4 SHOULD limit the rate of pushes, and SHOULD give Retry-After', async () => {
    const answers = await inParallel(100, 20, () => http.send(push, '', { ttl: '0' }));
    const refused = answers.find(({ status }) => status !== 201);
    expectProblem(refused, 429, 'rate_limited');
    expect(Number(refused.headers['retry-after'])).toBeGreaterThanOrEqual(1);
  });
});
