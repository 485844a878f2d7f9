import { constants } from 'node:http2';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor, pushMonitor, stored, ways } from '../support/clients/monitors.ts';
import { inParallel, until } from '../support/wait.ts';
import { flags, frame, headerBlock, RawHttp2, uint32 } from '../support/clients/raw-http2.ts';

onEachTopology({ redeliverAfter: 0.3 }, (deployment) => {
  let http, url, push;
  beforeEach(async () => {
    http ??= new Http(deployment());
    ({ url, push } = await http.subscribe());
  });
  const copies = (monitor, text, count) =>
    until(() => monitor.texts.filter((each) => each === text).length >= count, `copies of ${text}`);

  describe.each(ways)('by %s', (_, open) => {
    test('RFC 8030 §6.2 SHOULD retry until the message is acknowledged, replaced or expired', async () => {
      const monitor = await open(http, at(deployment().connection[1], url));
      const acknowledged = await http.send(push, 'acknowledged');
      await http.send(push, 'replaced', { topic: 'a' });
      const expired = await http.send(push, 'expired', { ttl: '1' });
      await copies(monitor, 'acknowledged', 3);
      await copies(monitor, 'replaced', 3);
      await http.acknowledge(acknowledged.location);
      await until(async () => (await http.h2('GET', expired.location)).status === 404);
      await http.send(push, 'marker', { topic: 'a' });
      await copies(monitor, 'marker', 3);
      const since = monitor.texts.slice(monitor.texts.indexOf('marker'));
      expect(new Set(since)).toEqual(new Set(['marker']));
      monitor.close();
    });
  });

  test.each(['NGHTTP2_REFUSED_STREAM', 'NGHTTP2_CANCEL', 'NGHTTP2_INTERNAL_ERROR'])(
    'messages met with %s come again, and block no others',
    async (code) => {
      const sent = await inParallel(150, 30, () => http.send(push, 'x'.repeat(2_000)));
      const monitor = pushMonitor(http, url);
      const refused = new Set();
      const taken = new Set();
      monitor.session.on('stream', (stream, promise) => {
        const id = promise[':path'].split('/').at(-1);
        if (refused.has(id)) return void stream.on('end', () => taken.add(id));
        refused.add(id);
        stream.close(constants[code]);
      });
      await until(() => taken.size === sent.length);
      expect([taken, monitor.ending]).toEqual([new Set(sent.map(({ id }) => id)), undefined]);
      await http.h2('DELETE', url);
    },
  );

  test.each([
    ['resets its request', ({ stream }) => stream.close(constants.NGHTTP2_CANCEL)],
    ['drops the connection', ({ session }) => session.destroy()],
  ])('a client that %s in the midst of a backlog gets it all on reconnecting', async (_, leave) => {
    await inParallel(150, 30, () => http.send(push, 'x'.repeat(2_000)));
    const monitor = pushMonitor(http, url);
    monitor.session.once('stream', () => setImmediate(leave, monitor));
    await monitor.ended();
    expect((await stored(http, url)).items).toHaveLength(150);
  });

  // Frame by frame: Node's client hangs if a promise crosses its GOAWAY.
  test('a client that sends GOAWAY in the midst of a backlog gets it all on reconnecting', async () => {
    await inParallel(150, 30, () => http.send(push, 'x'.repeat(2_000)));
    const client = await RawHttp2.open(deployment(), deployment().connection[0]);
    client.send(frame('HEADERS', flags.endHeaders | flags.endStream, 1, headerBlock('GET', url)));
    await until(() => client.all('PUSH_PROMISE').length > 0, 'a promise');
    client.send(frame('GOAWAY', 0, 0, Buffer.concat([uint32(2), uint32(0)])));
    await until(() => client.ended, "the server's GOAWAY");
    client.socket.destroy();
    expect((await stored(http, url)).items).toHaveLength(150);
  });

  test('a receipt comes again until it is confirmed', async () => {
    const sent = await http.send(push, '', { prefer: 'respond-async' });
    await http.acknowledge(sent.location);
    const reader = await eventMonitor(http, sent.receipts);
    expect((await reader.received(2))[1].id).toBe(sent.id);
    reader.close();
    const refusing = pushMonitor(http, sent.receipts);
    refusing.session.once('stream', (stream) => stream.close(constants.NGHTTP2_REFUSED_STREAM));
    expect(await refusing.received(1)).toMatchObject([{ id: sent.id, status: 204 }]);
  });
});
