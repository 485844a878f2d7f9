import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closings } from '@belfry/protocol';
import { logged } from '../support/belfry/admin.ts';
import { clientsOf, totalsOf } from '../support/belfry/control.ts';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { eventMonitor, pushMonitor } from '../support/clients/monitors.ts';
import { Relay } from '../support/servers/relay.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';

const closing = (name) => ({
  code: closings[name].code,
  reason: expect.stringContaining(closings[name].reason),
});

onEachTopology(
  { maxSetSize: 2_000, pushRate: 0, subscribeRate: 0, maxBacklog: 5_000 },
  (deployment) => {
    describe.each(['/', '/simplepush'])('on %s', (path) => {
      const open = () => Socket.open(deployment(), { path });
      const greet = () => Socket.greet(deployment(), {}, { path });

      test.each([
        ['broken JSON', '{"messageType":', 'invalid_json'],
        ['JSON that is no object', '[]', 'invalid_json'],
        ['endless nesting', '['.repeat(100_000), 'invalid_json'],
        ['an unknown type', '{"messageType":"shout"}', 'invalid_frame'],
        ['no type', '{"channelID":"x"}', 'invalid_frame'],
        ['a register without a channel', '{"messageType":"register"}', 'invalid_frame'],
        ['an ack without a list', '{"messageType":"ack","updates":{}}', 'invalid_frame'],
        ['a second hello', '{"messageType":"hello"}', 'hello_repeated'],
        ['a binary frame', Buffer.from('{}'), 'binary_frame'],
        ['an oversized frame', `{"a":"${'x'.repeat(200_000)}"}`, 'frame_too_large'],
      ])('%s closes that socket alone, after earlier frames', async (_, frame, name) => {
        const [socket, bystander] = [await greet(), await greet()];
        const channelID = randomUUID();
        socket.send({ messageType: 'register', channelID });
        socket.ws.send(frame);
        expect(await socket.closed()).toEqual(closing(name));
        expect(await bystander.ask({})).toEqual({});
        const stored = 'select from belfry.subscriptions where channel = $1';
        await until(async () => (await deployment().sql(stored, [channelID])).length === 1);
      });

      test('text that is not UTF-8, and an unmasked frame, close the socket', async () => {
        const [garbled, unmasked] = [await greet(), await greet()];
        garbled.ws.send(Buffer.from([0x22, 0xff, 0x22]), { binary: false });
        unmasked.ws.send('{}', { mask: false });
        expect(await garbled.closed()).toEqual(closing('invalid_json'));
        expect(await unmasked.closed()).toEqual(closing('protocol_error'));
      });

      test.each(['{}', `{"messageType":"register","channelID":"${randomUUID()}"}`])(
        '%s before hello closes the socket',
        async (frame) => {
          const socket = await open();
          socket.send(frame);
          socket.send({ messageType: 'hello' });
          expect(await socket.closed()).toEqual(closing('hello_required'));
          expect(socket.unreadAnswers).toEqual([]);
        },
      );

      test.each([
        ['pings', (socket) => socket.send('{}')],
        ['control frames', (socket) => socket.ws.ping()],
        ['acks of nothing', (socket) => socket.send({ messageType: 'ack', updates: [] })],
      ])('a flood of %s closes the socket', async (_, sendOne) => {
        const socket = await greet();
        for (let count = 0; count < 3_000; count++) sendOne(socket);
        expect(await socket.closed()).toEqual(closing('flood'));
      });
    });

    test.each([
      ['/', 429],
      ['/simplepush', 500],
    ])(
      'on %s, 2,000 channels can be registered in one burst; the next gets %i',
      async (path, status) => {
        const socket = await Socket.greet(
          deployment(),
          {},
          { path, node: deployment().connection[1] },
        );
        const { channelID: first } = await socket.register();
        for (let count = 0; count < 2_000; count++) {
          socket.send({ messageType: 'register', channelID: randomUUID() });
        }
        const answers = await inParallel(2_000, 1, () => socket.answer());
        expect(answers.filter((answer) => answer.status === 200)).toHaveLength(1_999);
        expect(answers.at(-1)).toMatchObject({ status, error: 'set_full' });
        expect((await socket.register(first)).status).toBe(200);
      },
    );

    test('a reader that stalls is handed a bounded amount, and gets the rest when it reads again', async () => {
      const http = new Http(deployment());
      const node = deployment().connection[0];
      const socket = await Socket.greet(deployment());
      const { pushEndpoint } = await socket.register();
      const before = (await totalsOf(node)).delivered;
      socket.ws.pause();
      // 33 MB of frames: several times what the kernel's buffers hold.
      await inParallel(3_000, 50, () =>
        http.send(pushEndpoint, Buffer.alloc(8_192), { ttl: '600' }),
      );
      expect((await totalsOf(node)).delivered - before).toBeLessThan(1_500);
      socket.ws.resume();
      const versions = (await socket.notified(3_000)).map(({ version }) => version);
      expect(new Set(versions).size).toBe(3_000);
    });

    test('a request that is no WebSocket handshake is told so', async () => {
      const http = new Http(deployment());
      const { origin } = deployment().connection[0];
      const upgrade = { connection: 'upgrade', upgrade: 'websocket' };
      expect((await http.h2('GET', origin)).json.code).toBe('upgrade_required');
      expect((await http.h1('GET', origin, { headers: upgrade })).json.code).toBe(
        'request_invalid',
      );
      expect((await http.h1('GET', `${origin}/x`, { headers: upgrade })).json.code).toBe(
        'not_found',
      );
    });
  },
);

onEachTopology({ requestTimeout: 2, pingInterval: 1, logLevel: 'debug' }, (deployment) => {
  test('a socket with no hello in time is closed, and one with a hello is not', async () => {
    const greeted = await Socket.greet(deployment());
    const silent = await Socket.open(deployment());
    expect(await silent.closed()).toEqual(closing('hello_timeout'));
    expect(await greeted.ask({})).toEqual({});
    await greeted.close();
  });

  test('pings find dead peers, on WebSocket and HTTP/2, and spare living ones', async () => {
    const http = new Http(deployment());
    const node = deployment().connection[0];
    const relay = await Relay.to(node.settings.port);
    const behindRelay = { origin: `https://localhost:${relay.port}` };
    const living = await Socket.greet(deployment());
    const livingMonitor = pushMonitor(http, (await http.subscribe()).url);
    await Socket.greet(deployment(), {}, { node: behindRelay });
    pushMonitor(http, (await http.subscribe()).url.replace(node.origin, behindRelay.origin));
    await until(async () => (await clientsOf(node)) === 4);

    relay.cut();
    await until(async () => (await clientsOf(node)) === 2);
    await Promise.all([once(living.ws, 'ping'), once(livingMonitor.session, 'ping')]);
    expect([living.closing, livingMonitor.ending]).toEqual([undefined, undefined]);
    const silent = logged(node, 'Disconnected').filter(({ cause }) => /ping/.test(cause));
    expect(silent.map(({ protocol }) => protocol).sort()).toEqual(['server_push', 'websocket']);
  });

  test('comments keep an event stream alive', async () => {
    const http = new Http(deployment());
    const monitor = await eventMonitor(http, (await http.subscribe()).url);
    await until(() => monitor.raw.split('\n\n').length > 2);
    expect(monitor.raw).toMatch(/^(:.*\n\n)+$/);
  });
});
