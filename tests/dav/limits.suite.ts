import { once } from 'node:events';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { until } from '../support/wait.ts';
import { propfindOf, pushRegisterOf, subscribeOf, textIn } from './calendar-app.ts';
import { actAsCalendar, multistatus } from './dav-server.ts';
import { Device } from './parties.ts';
import { beforeTheSuites } from './servers.ts';
import { appOf, behindTheFront, mock, origin, registered, service, told } from './servers.ts';

// Its time runs out while the other tests run.
let incoming, stalled;
beforeTheSuites(async () => {
  mock.streams.set('/stalled', (request) => (incoming = request.resume()));
  const request = appOf().http.openH1('PUT', `${origin}/stalled`);
  request.write('half');
  stalled = once(request, 'response');
  await until(() => incoming);
});

describe('the limits of the front', () => {
  behindTheFront(() => mock.origin);
  const [KiB, MiB] = [1024, 1024 * 1024];
  let app;
  beforeAll(() => {
    app = appOf();
    actAsCalendar(mock, '/limits/');
  });

  test('a PROPFIND of over 64 KiB reaches the server whole, and gets no push properties', async () => {
    const ask = (length) =>
      app.request('PROPFIND', '/limits/', propfindOf('<W:topic/>').padEnd(length));
    expect((await ask(64 * KiB)).text).toContain('<topic');
    expect((await ask(64 * KiB + 1)).text).not.toContain('<topic');
    expect(mock.sentTo('/limits/').at(-1).body).toHaveLength(64 * KiB + 1);
  });

  test('a multistatus of over 4 MiB is relayed unread', async () => {
    const answered = async (length) => {
      const body = multistatus('/big/', '<d:resourcetype><d:collection/></d:resourcetype>').padEnd(
        length,
      );
      mock.answers.set('/big/', (_, response) => response.writeHead(207).end(body));
      const { text } = await app.propfind('/big/', '<W:topic/>');
      return { unchanged: text === body, topic: text.includes('<topic') };
    };
    expect(await answered(4 * MiB)).toEqual({ unchanged: false, topic: true });
    expect(await answered(4 * MiB + 1)).toEqual({ unchanged: true, topic: false });
  });

  test('a collection whose path has over 736 characters has no push, and takes writes', async () => {
    const [longest, beyond] = [734, 735].map((length) => `/${'x'.repeat(length)}/`);
    for (const path of [longest, beyond]) actAsCalendar(mock, path);
    expect(await told([await registered(app, longest)], () => app.addEvent(longest))).toEqual([
      true,
    ]);
    expect((await app.propfind(beyond, '<W:topic/>')).text).toMatch(
      /<topic [^>]*\/>.*404 Not Found/,
    );
    expect((await app.register(beyond, Device.at(service))).text).toContain('push-not-available');
    expect(await app.addEvent(beyond)).toContain(beyond);
  });

  test('an HTTP/2 body of up to 1 MiB gets a length, and a larger one goes in chunks', async () => {
    for (const length of [MiB, MiB + 1])
      await app.request('PUT', '/measured', Buffer.alloc(length));
    expect(mock.sentTo('/measured').map(({ headers }) => headers)).toMatchObject([
      { 'content-length': String(MiB) },
      { 'transfer-encoding': 'chunked' },
    ]);
  });

  test('either protocol takes 64 KiB of XML, and the draft 100 topics', async () => {
    const device = Device.at(service);
    const { text } = await app.propfind('/limits/', '<P:topic/><P:supported-transport-set/>');
    const bodyOf = (topics) =>
      subscribeOf(topics, textIn(text, 'transport-uri'), device.clientData());
    for (const [path, body, status] of [
      ['/limits/', pushRegisterOf(device), 204],
      ['/.belfry/subscribe', bodyOf([textIn(text, 'topic')]), 200],
    ]) {
      expect((await app.request('POST', path, body.padEnd(64 * KiB))).status).toBe(status);
      expectProblem(
        await app.request('POST', path, body.padEnd(64 * KiB + 1)),
        413,
        'body_too_large',
      );
    }
    const unknown = (count) =>
      app.request('POST', '/.belfry/subscribe', bodyOf([...Array(count).keys()]));
    expect((await unknown(100)).text).toContain('invalid-topics');
    expectProblem(await unknown(101), 400, 'field_invalid', '100');
  });

  test('Push-Dont-Notify counts up to its 64th URL', async () => {
    const device = await registered(app, '/limits/');
    const after = (others) => () => {
      const urls = [...Array(others).fill('/.belfry/registration/x'), device.location];
      return app.addEvent('/limits/', { 'push-dont-notify': urls.map((url) => `"${url}"`).join() });
    };
    expect([await told([device], after(63)), await told([device], after(64))]).toEqual([
      [false],
      [true],
    ]);
  });

  test('an HTTP/1.1 upload that does not end gets 408, and the server does not take it as whole', async () => {
    const [response] = await stalled;
    expect(response.resume().statusCode).toBe(408);
    await until(() => incoming.destroyed);
    expect(incoming.complete).toBe(false);
  });
});
