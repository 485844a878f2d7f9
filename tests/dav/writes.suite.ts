import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { setting, textIn } from './calendar-app.ts';
import { actAsCalendar, multistatus } from './dav-server.ts';
import { Device } from './parties.ts';
import { appOf, behindTheFront, mock, registered, service, told } from './servers.ts';

describe('what the front makes of an answer', () => {
  behindTheFront(() => mock.origin);
  let app, device;
  beforeAll(async () => {
    app = appOf();
    actAsCalendar(mock, '/cal/');
    device = await registered(app, '/cal/');
  });

  const patched = (status) => multistatus('/cal/', '<d:displayname/>', status);
  const whole = (status) =>
    `<multistatus xmlns="DAV:"><response><href>/cal/</href><status>HTTP/1.1 ${status}</status></response></multistatus>`;
  const answering = (path, status, headers, body) =>
    mock.answers.set(path, (_, response) => response.writeHead(status, headers).end(body));

  test.each([
    ['POST', '/cal/', 201, {}, true],
    ['POST', '/cal/', 200, { location: 'new.ics' }, true],
    ['POST', '/cal/', 200, { etag: '"1"' }, true],
    ['POST', '/cal/', 202, {}, true],
    ['POST', '/cal/', 204, {}, true],
    ['POST', '/cal/', 303, { location: '/cal/new.ics' }, true],
    ['POST', '/cal;add-member/', 201, { location: 'https://localhost/cal/new.ics' }, true],
    ['POST', '/cal/a.ics?action=attachment-remove&managed-id=1', 204, {}, true],
    ['POST', '/cal/', 200, {}, false],
    ['POST', '/cal/', 303, { location: '/login' }, false],
    ['POST', '/cal/', 307, { location: '/cal/new.ics' }, false],
    ['POST', '/cal/', 409, { location: '/cal/new.ics' }, false],
    ['PUT', '/cal/a.ics', 200, {}, true],
    ['PUT', '/cal/a.ics', 303, { location: '/login' }, false],
    ['PATCH', '/cal/a.ics', 204, {}, true],
    ['LOCK', '/cal/a.ics', 201, {}, true],
    ['LOCK', '/cal/a.ics', 200, {}, false],
    ['BIND', '/cal/', 201, {}, true],
    ['UNBIND', '/cal/', 200, {}, true],
    ['REBIND', '/cal/', 201, {}, true],
    ['ACL', '/cal/', 200, {}, true],
    ['REPORT', '/cal/', 200, { etag: '"1"' }, false],
  ])('%s %s, answered %d with %j, is a write: %s', async (method, path, status, headers, is) => {
    answering(path, status, headers);
    expect(await told([device], () => app.request(method, path, 'x'))).toEqual([is]);
  });

  test.each(['PROPPATCH', 'MKCALENDAR'])(
    'a 207 to %s is a write if any part of it is a success',
    async (method) => {
      const heard = [];
      for (const body of [patched, whole].flatMap((of) => [of('200 OK'), of('403 Forbidden')])) {
        answering('/cal/', 207, {}, body);
        heard.push(...(await told([device], () => app.request(method, '/cal/', 'x'))));
      }
      expect(heard).toEqual([true, false, true, false]);
    },
  );

  test.each([
    ['gzip', gzipSync],
    ['X-GZip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['br', brotliCompressSync],
    ['identity', Buffer.from],
    ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
  ])('a 207 in %s is read', async (coding, encode) => {
    const headers = { 'content-encoding': coding };
    for (const status of ['200 OK', '409 Conflict']) {
      const body = encode(patched(status));
      answering('/cal/', 207, headers, body);
      const patch = async () =>
        expect(await app.request('PROPPATCH', '/cal/', setting('<x/>'))).toMatchObject({
          headers,
          body,
        });
      expect(await told([device], patch)).toEqual([status === '200 OK']);
    }
    const collection = multistatus('/cal/', '<d:resourcetype><d:collection/></d:resourcetype>');
    answering('/cal/', 207, headers, encode(collection));
    const found = await app.propfind('/cal/', '<W:topic/>');
    expect([textIn(found.text, 'topic'), found.headers['content-encoding']]).toEqual([
      device.topic,
      undefined,
    ]);
    expect((await app.register('/cal/', device)).status).toBe(204);
  });

  test('a 207 to DELETE lists what was left, so the rest has gone', async () => {
    answering('/cal/sub/', 207, {}, whole('423 Locked'));
    expect(await told([device], () => app.request('DELETE', '/cal/sub/'))).toEqual([true]);
  });

  test('the server is offered only codings that the front can read', async () => {
    answering('/cal/', 207, {}, patched('200 OK'));
    const offered = [];
    for (const value of ['zstd, br;q=0.9, *;q=0.1', 'zstd']) {
      await app.request('PROPPATCH', '/cal/', 'x', { 'accept-encoding': value });
      offered.push(mock.sentTo('/cal/').at(-1).headers['accept-encoding']);
    }
    expect(offered).toEqual(['br;q=0.9', 'identity']);
  });

  test.each([
    ['in an unknown coding', 'zstd', Buffer.from('?')],
    ['that is damaged', 'gzip', Buffer.from('?')],
    ['of over 4 MiB once decoded', 'gzip', gzipSync(patched('409 Conflict').padEnd(5_000_000))],
  ])('a 207 %s is relayed, and may have been a write', async (_, coding, body) => {
    answering('/cal/', 207, { 'content-encoding': coding }, body);
    const patch = async () =>
      expect((await app.request('PROPPATCH', '/cal/', 'x')).body).toEqual(body);
    expect(await told([device], patch)).toEqual([true]);
  });
});

describe('logins', () => {
  behindTheFront(() => mock.origin);

  test.each([
    ['Bearer abc', true],
    ['Token abc=', true],
    ['digest username="a", response="b"', false],
    ['Negotiate YII=', true],
    ['NTLM TlRM', false],
    ['OAuth oauth_nonce="1", oauth_signature="2"', false],
  ])('with %s, push is offered: %s', async (authorization, offered) => {
    const app = appOf(undefined, { authorization });
    actAsCalendar(mock, '/login/');
    mock.answers.set('/options', (_, response) => response.writeHead(200, { dav: '1' }).end());
    const { headers } = await app.request('OPTIONS', '/options');
    const found = [headers.dav.includes('push'), Boolean(await app.topicOf('/login/'))];
    expect(found).toEqual([offered, offered]);
  });

  test('credentials that count once reach the server once', async () => {
    const id = '<d:resource-id><d:href>urn:once</d:href></d:resource-id>';
    actAsCalendar(mock, '/once/', () => id);
    const device = await registered(appOf(), '/once/');
    for (const authorization of ['Negotiate YII=', 'Digest nonce="1"']) {
      const asked = mock.requests.length;
      const write = () => appOf(undefined, { authorization }).addEvent('/once/');
      expect(await told([device], write)).toEqual([true]);
      expect(mock.requests.slice(asked)).toMatchObject([{ method: 'PUT' }]);
    }
  });

  test('a challenge is passed on only if an answer to it can be used', async () => {
    const challenged = (challenge) => {
      mock.answers.set('/login/', (_, response) =>
        response.writeHead(401, { 'www-authenticate': challenge }).end(),
      );
      return appOf().register('/login/', Device.at(service));
    };
    const digest = 'Digest realm="a, Basic b", qop="auth", nonce="1"';
    expectProblem(await challenged([digest, 'Basic realm="a"']), 401, 'dav_credentials_required');
    expect(await challenged([digest, 'NTLM'])).toMatchObject({
      status: 403,
      text: expect.stringContaining('push-not-available'),
    });
  });
});
