import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { at, collect, Http, responseOf } from '../support/clients/http.ts';
import { proveOpen, pushMonitor, stored } from '../support/clients/monitors.ts';
import { rawConnection, requestHead } from '../support/clients/raw-http1.ts';
import { inParallel, until } from '../support/wait.ts';

const thirtyDays = '2592000';

onEachTopology({ pushRate: 0 }, (deployment) => {
  let http, url, push, set;
  beforeEach(async () => {
    http ??= new Http(deployment());
    ({ url, push, set } = await http.subscribe());
  });
  const texts = async (headers) => (await stored(http, url, headers)).texts;
  const gone = ({ location }) => until(async () => (await http.h2('GET', location)).status === 404);

  describe.each(['h1', 'h2'])('over %s', (version) => {
    const post = (headers, body) => http[version]('POST', push, { headers, body });

    test('RFC 8030 §5 MUST name the message in Location', async () => {
      const body = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
      const { status, headers } = await post({ ttl: '15' }, body);
      expect([status, headers.ttl, headers.link]).toEqual([201, '15', undefined]);
      expect(headers.location).toMatch(`${deployment().ingress[0].origin}/message/`);
      expect((await http[version]('GET', headers.location)).body).toEqual(body);
    });

    test('RFC 8030 §5 takes a message without a body', async () => {
      expect((await post({ ttl: '60', 'content-encoding': 'aesgcm' })).status).toBe(201);
      expect(await texts()).toEqual(['']);
    });

    test('RFC 8030 §5.2 MUST answer 400 without a TTL', async () => {
      expectProblem(await post({}, 'x'), 400, 'ttl_missing', /TTL/);
    });

    test('RFC 8030 §5.2 refuses a TTL that is not 1*DIGIT', async () => {
      for (const ttl of ['', '-1', '+1', '1.5', '1e3', '0x10', '"5', '5 s', ['5', '6']]) {
        expectProblem(await post({ ttl }), 400, 'ttl_invalid', /TTL/);
      }
    });

    test('RFC 8030 §5.3 MUST answer 400 to several Urgency values, and to unknown ones', async () => {
      for (const urgency of [['low', 'high'], ['low', 'low'], 'low, high', 'now', 'toString']) {
        expectProblem(await post({ ttl: '60', urgency }), 400, 'urgency_invalid', /Urgency/);
      }
    });

    test('RFC 8030 §5.4 MUST answer 400 to a Topic that is long or outside base64url', async () => {
      for (const topic of ['a'.repeat(33), '', 'a b', 'a+b', 'a=b', '"a"', 'é', ['a', 'b']]) {
        expectProblem(await post({ ttl: '60', topic }), 400, 'topic_invalid', /Topic/);
      }
      expect((await post({ ttl: '60', topic: 'aZ09-_'.padEnd(32, 'x') })).status).toBe(201);
    });

    test('RFC 8030 §7.2 MUST NOT answer 413 to 4,096 bytes; the limit is 8,192', async () => {
      const bodies = [4_096, 4_182, 8_192].map((size) => randomBytes(size));
      for (const body of bodies) expect((await post({ ttl: '60' }, body)).status).toBe(201);
      for (const size of [8_193, 1_000_000]) {
        expectProblem(await post({ ttl: '60' }, Buffer.alloc(size)), 413, 'body_too_large', /8192/);
      }
      expect((await stored(http, url)).items.map(({ body }) => body)).toEqual(bodies);
    });

    function start(headers) {
      const all = { ttl: '60', ...headers };
      if (version === 'h2') {
        const target = { ':method': 'POST', ':path': new URL(push).pathname };
        const request = http.connect(push).request({ ...target, ...all });
        return { request, response: responseOf(request) };
      }
      const request = http.openH1('POST', push, { headers: all });
      request.flushHeaders();
      const begun = once(request, 'response');
      return { request, response: begun.then(([r]) => collect(r, r.statusCode, r.headers)) };
    }

    test('a body of unknown length is joined, and held to the same limit', async () => {
      const statuses = [];
      for (const size of [2, 3_000]) {
        const { request, response } = start({});
        for (const letter of 'abc') await new Promise((r) => request.write(letter.repeat(size), r));
        request.end();
        statuses.push((await response).status);
      }
      expect([statuses, await texts()]).toEqual([[201, 413], ['aabbcc']]);
    });

    test('Expect: 100-continue is told to go on, or refused before the body is sent', async () => {
      const small = start({ expect: '100-Continue', 'content-length': 5 });
      await once(small.request, 'continue');
      small.request.end('hello');
      expect((await small.response).status).toBe(201);
      const large = start({ expect: '100-continue', 'content-length': 9_000 });
      expectProblem(await large.response, 413, 'body_too_large');
      expect(await texts()).toEqual(['hello']);
    });
  });

  test.each([
    ['Content-Length: 10', 'half'],
    ['Transfer-Encoding: chunked', '4\r\nhalf\r\n'],
  ])('an HTTP/1.1 body cut short is not stored (%s)', async (framing, part) => {
    const { socket, responses } = await rawConnection(deployment(), push);
    socket.end(requestHead('POST', push, 'TTL: 60', framing) + part);
    await responses;
    await http.send(push, 'marker');
    expect(await texts()).toEqual(['marker']);
  });

  test.each([
    ['a reset', {}, (stream) => stream.destroy(new Error('given up'))],
    ['a reset without an error', {}, (stream) => stream.destroy()],
    ['the end of the connection', {}, (stream) => stream.session.destroy()],
    ['an early end', { 'content-length': 10 }, (stream) => stream.end()],
  ])('an HTTP/2 body cut short by %s is not stored', async (_, headers, cut) => {
    const session = http.connect(push);
    const target = { ':method': 'POST', ':path': new URL(push).pathname };
    const stream = session.request({ ...target, ttl: '60', ...headers });
    const outcome = responseOf(stream).catch((error) => error);
    await new Promise((resolve) => stream.write('half', resolve));
    await new Promise((resolve) => session.ping(resolve));
    cut(stream);
    await outcome;
    await http.send(push, 'marker');
    expect(await texts()).toEqual(['marker']);
  });

  test.each([
    ['0', '0'],
    ['0060', '60'],
    [thirtyDays, thirtyDays],
    ['2592001', thirtyDays],
  ])('RFC 8030 §5.2 MUST answer TTL %s with no more: %s', async (ttl, kept) => {
    const { status, headers } = await http.send(push, '', { ttl });
    expect([status, headers.ttl]).toEqual([201, kept]);
  });

  test('RFC 8030 §5.2 SHOULD take 31 bits of TTL, and MUST read an overflow as 2^31', async () => {
    const ttls = ['2147483647', '2147483648', '4294967296', String(2n ** 64n), '9'.repeat(400)];
    for (const ttl of ttls)
      expect((await http.send(push, ttl, { ttl })).headers.ttl).toBe(thirtyDays);
    expect(await texts()).toEqual(ttls);
  });

  test('RFC 8030 §5.2 MUST NOT deliver after the TTL; §7.2 as though never sent', async () => {
    await gone(await http.send(push, 'brief', { ttl: '1' }));
    const monitor = await stored(http, url);
    expect([monitor.ending.status, monitor.items]).toEqual([204, []]);
  });

  test('RFC 8030 §5.2 delivers TTL 0 to a connected user agent only', async () => {
    await http.send(push, 'missed', { ttl: '0' });
    expect(await texts()).toEqual([]);
    const monitor = pushMonitor(http, at(deployment().connection[1], url));
    await proveOpen(http, monitor, push);
    const sent = await http.send(push, 'live', { ttl: '0' });
    expect(await monitor.received(1)).toMatchObject([{ id: sent.id, text: 'live' }]);
    expect(await texts()).toEqual([]);
    expect((await http.acknowledge(sent.location)).status).toBe(204);
  });

  test('RFC 8030 §5.4 replaces the message of one Topic in one subscription', async () => {
    const sibling = await http.subscribe({ set });
    const old = await http.send(push, 'old', { topic: 'a' });
    await http.send(push, 'other case', { topic: 'A' });
    await http.send(push, 'no topic');
    await http.send(sibling.push, 'sibling', { topic: 'a' });
    const next = await http.send(push, 'new', { topic: 'a' });
    expect(next.status).toBe(201);
    expectProblem(await http.h2('GET', old.location), 404, 'message_not_found');
    expect((await http.acknowledge(old.location)).status).toBe(204);
    expect(await texts()).toEqual(['other case', 'no topic', 'new']);
    expect((await stored(http, sibling.url)).texts).toEqual(['sibling']);
  });

  test('RFC 8030 §5.4 replaces Urgency and TTL too, also with TTL 0', async () => {
    await http.send(push, 'urgent', { topic: 'a', urgency: 'high' });
    await http.send(push, 'calm', { topic: 'a', urgency: 'low' });
    expect(await texts({ urgency: 'normal' })).toEqual([]);
    await gone(await http.send(push, 'brief', { topic: 'a', ttl: '1' }));
    await http.send(push, 'stored', { topic: 'b' });
    await http.send(push, 'unstored', { topic: 'b', ttl: '0' });
    expect(await texts()).toEqual([]);
  });

  test('of many at once one stays for each Topic, and none follows its replacement', async () => {
    const monitor = await proveOpen(http, pushMonitor(http, url), push);
    const sent = await inParallel(300, 100, (n) => http.send(push, `${n % 3}`, { topic: n % 3 }));
    expect(new Set(sent.map(({ status }) => status))).toEqual(new Set([201]));
    await http.send(push, 'marker');
    await until(() => monitor.texts.includes('marker'));
    const { items } = await stored(http, url);
    expect(items.map(({ text }) => text).sort()).toEqual(['0', '1', '2', 'marker']);
    for (const { text, id } of items) {
      expect(monitor.items.findLast((item) => item.text === text).id).toBe(id);
    }
  });

  test('what was answered 201 or 202 outlives kill -9 of every node', async () => {
    const sent = await inParallel(60, 20, (n) =>
      http.send(push, String(n), n % 2 ? { prefer: 'respond-async' } : {}),
    );
    await deployment().restart('SIGKILL');
    http = new Http(deployment());
    const ids = (list) => list.map(({ id }) => id).sort();
    expect(ids((await stored(http, url)).items)).toEqual(ids(sent));
    await http.acknowledge(sent[1].location);
    expect((await stored(http, sent[1].receipts)).items).toMatchObject([{ status: 204 }]);
  });
});
