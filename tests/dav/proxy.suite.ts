import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { collect, responseOf } from '../support/clients/http.ts';
import { until } from '../support/wait.ts';
import { CalendarApp, propfindOf, pushRegisterOf } from './calendar-app.ts';
import { actAsCollection, multistatus } from './dav-server.ts';
import { davOrigin as origin, near as deployment, other as server } from './pair.ts';
import { Device, settled } from './parties.ts';

// The DAV server here shows what it is sent, and answers what Radicale never would.
let app, http, unanswered;

beforeAll(() => {
  app = new CalendarApp(deployment, origin);
  http = app.http;
  // Its time runs out while the other tests run.
  server.answers.set('/silent', () => undefined);
  unanswered = Promise.allSettled([http.h1('GET', `${origin}/silent`)]);
});

describe.each(['h1', 'h2'])('over %s', (version) => {
  test('a request and its answer pass unchanged', async () => {
    const path = `/${version}//a%2fb/%7E.ics?x=1&y=%20`;
    const [sent, answered] = [randomBytes(200_000), gzipSync('answer')];
    const answerHeaders = {
      etag: '"1"',
      'content-encoding': 'gzip',
      'set-cookie': ['a=1', 'b=2'],
      location: '/elsewhere',
    };
    server.answers.set(path, (_, response) => {
      response
        .writeHead(307, { ...answerHeaders, connection: 'x-hop', 'x-hop': '1' })
        .end(answered);
    });
    const headers = { authorization: 'Custom abc', depth: '1', 'x-other': 'x' };
    const answer = await http[version]('REPORT', origin + path, { headers, body: sent });

    const [request] = server.sentTo(path);
    expect([request.method, request.body.equals(sent)]).toEqual(['REPORT', true]);
    expect(request.headers).toEqual({
      ...headers,
      host: new URL(origin).host,
      connection: 'keep-alive',
      'content-length': '200000',
      'x-forwarded-for': '127.0.0.1',
      'x-forwarded-host': new URL(origin).host,
      'x-forwarded-port': new URL(origin).port,
      'x-forwarded-proto': 'https',
    });
    expect(answer).toMatchObject({ status: 307, headers: answerHeaders, body: answered });
    expect(Object.keys(answer.headers).join()).not.toMatch(/x-hop|access-control/);
  });

  test('answers without a body keep their headers', async () => {
    for (const [method, status] of [
      ['HEAD', 200],
      ['GET', 304],
      ['DELETE', 204],
    ]) {
      const headers = status === 204 ? { etag: '"1"' } : { 'content-length': '7' };
      server.answers.set('/empty', (_, response) => response.writeHead(status, headers).end());
      expect(await http[version](method, `${origin}/empty`)).toMatchObject({
        status,
        headers,
        text: '',
      });
    }
  });

  test('an answer that breaks off does not look complete', async () => {
    server.answers.set('/broken', (_, response) =>
      response.write('half', () => response.destroy()),
    );
    await expect(http[version]('GET', `${origin}/broken`)).rejects.toThrow();
  });
});

test('both bodies stream: each side has a first part before the other has sent its last', async () => {
  server.streams.set('/echo', (request, response) => request.pipe(response));
  const request = http.openH1('PUT', `${origin}/echo`);
  request.write('first');
  const [response] = await once(request, 'response');
  expect(String((await once(response, 'data'))[0])).toBe('first');
  request.end('last');
  expect((await collect(response, 200, {})).text).toBe('last');
});

test('a large HTTP/2 body of unknown length arrives whole, and one that is reset does not', async () => {
  const body = randomBytes(1_500_000);
  await http.h2('PUT', `${origin}/large`, { body });
  expect(server.sentTo('/large')[0].body.equals(body)).toBe(true);

  let incoming;
  server.streams.set('/reset', (request) => (incoming = request.resume()));
  const stream = http.connect(origin).request({ ':method': 'PUT', ':path': '/reset' });
  const failed = responseOf(stream).catch(() => 'failed');
  stream.write(body);
  await until(() => incoming);
  stream.destroy(new Error('Cancelled'));
  await until(() => incoming.destroyed);
  expect([incoming.complete, await failed]).toEqual([false, 'failed']);
});

test('a client that leaves ends the download from the server', async () => {
  let outgoing;
  server.answers.set('/endless', (_, response) => (outgoing = response).write('first'));
  const request = http.openH1('GET', `${origin}/endless`).end();
  await once(request, 'response');
  request.destroy();
  await until(() => outgoing.destroyed);
  expect(outgoing.writableEnded).toBe(false);
});

test('XML that is not about push passes byte for byte, even if it is broken', async () => {
  const answered = `<?xml version='1.0'?>${multistatus('/xml', '<!-- kept -->')}`;
  server.answers.set('/xml', (_, response) => response.writeHead(207).end(answered));
  const bodies = [
    ['PROPFIND', propfindOf('<getetag  />')],
    ['PROPFIND', '<propfind'],
    ['POST', '<share xmlns="urn:other"'],
    ['POST', '<push-register xmlns="urn:other"/>'],
  ];
  for (const [method, body] of bodies) {
    expect((await app.request(method, '/xml', body)).text).toBe(answered);
    expect(String(server.sentTo('/xml').at(-1).body)).toBe(body);
  }
});

test("access is asked with the client's credentials, and needs the read privilege", async () => {
  actAsCollection(server, '/free-busy/', 'read-current-user-privilege-set');
  const headers = { authorization: 'Bearer abc', cookie: 'session=1' };
  const device = await Device.on(deployment);
  const refused = await app.request('POST', '/free-busy/', pushRegisterOf(device), headers);
  expect(refused.text).toContain('push-not-available');
  expect(server.sentTo('/free-busy/')).toMatchObject([{ method: 'PROPFIND', headers }]);
});

test('COPY tells only the destination, and a PROPPATCH that failed tells nobody', async () => {
  actAsCollection(server, '/from/', 'read', (_, response) => {
    response.writeHead(207).end(multistatus('/from/', '<d:owner/>', '403 Forbidden'));
  });
  actAsCollection(server, '/to/', 'all');
  const [source, destination] = [await Device.on(deployment), await Device.on(deployment)];
  expect((await app.register('/from/', source)).status).toBe(204);
  await app.register('/to/', destination);
  await app.request('COPY', '/from/a.ics', undefined, { destination: '/to/a.ics' });
  expect((await app.request('PROPPATCH', '/from/', '<x/>')).text).toContain('403 Forbidden');
  await settled(deployment);
  expect([(await source.texts()).length, (await destination.texts()).length]).toEqual([0, 1]);
});

test('a write is told even if its client has left before the answer', async () => {
  actAsCollection(server, '/left/');
  const device = await Device.on(deployment);
  await app.register('/left/', device);
  let pending;
  server.answers.set('/left/a.ics', (_, response) => (pending = response));
  const request = http.openH1('PUT', `${origin}/left/a.ics`).end('event');
  await until(() => pending);
  await once(request.destroy(), 'error');
  await app.request('GET', '/any');
  pending.writeHead(201).end();
  await until(async () => (await device.texts()).length > 0);
  expect(await device.texts()).toEqual([expect.stringContaining('<content-update/>')]);
});

test('a server that hangs up or stays silent gives 503', async () => {
  server.answers.set('/hang-up', (_, response) => response.destroy());
  expectProblem(await app.request('GET', '/hang-up'), 503, 'upstream_unavailable');
  const [{ value }] = await unanswered;
  expectProblem(value, 503, 'upstream_unavailable');
  expect(server.sentTo('/silent')).toHaveLength(1);
});
