// Frames that cross on their way. Left to itself, Node frees a request that meets a GOAWAY while reading it.
import { once } from 'node:events';
import { connect } from 'node:net';
import { pick, seed, seeded } from '../../tools/faults/seeded.ts';
import { bun } from '../support/belfry/bun.ts';
import { call } from '../support/belfry/control.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { stored } from '../support/clients/monitors.ts';
import { flags, frame, headerBlock, RawHttp2, uint32 } from '../support/clients/raw-http2.ts';
import { imageNode } from '../support/containers/dockerfile.ts';
import { inParallel, until } from '../support/wait.ts';

/** Has glibc spoil memory as it is freed, so that a later use ends the process soon. */
const env = { GLIBC_TUNABLES: 'glibc.malloc.tcache_count=0:glibc.malloc.perturb=165' };
const rounds = 30;
const whole = flags.endHeaders | flags.endStream;
const goaway = frame('GOAWAY', 0, 0, Buffer.concat([uint32(0), uint32(0)]));

/** Gives the frames of one connection, one at a time: each is well formed, and their order is not. */
function framesAtRandom({ url, push }, random) {
  const any = (...choices) => pick(choices, random);
  let last = -1;
  const request = (...parts) =>
    frame('HEADERS', any(whole, flags.endHeaders), (last += 2), headerBlock(...parts));
  const own = () => Math.max(1, last - any(0, 2));
  const ownOrPushed = () => any(own(), 2, 4);
  const kinds = [
    () => request('GET', url, any({}, { prefer: 'wait=0' }, { accept: 'text/event-stream' })),
    () => request('POST', push, { ttl: '0' }),
    () => request(any('HEAD', 'DELETE'), push),
    () => frame('DATA', any(0, flags.endStream), own(), Buffer.alloc(any(0, 5))),
    () => frame('RST_STREAM', 0, ownOrPushed(), uint32(any(0, 7, 8))),
    () => frame('WINDOW_UPDATE', 0, ownOrPushed(), uint32(any(0, 100))),
    () => frame('GOAWAY', 0, 0, Buffer.concat([uint32(any(0, 2)), uint32(any(0, 0, 2))])),
  ];
  return () => any(...kinds)();
}

describe.each([
  ['Node', process.execPath],
  ["the image's Node", imageNode],
  ['Bun', bun],
])('on %s', (_, runtime) => {
  let deployment, node, http;
  async function start(settings = {}) {
    deployment = await deploy('single', settings, { env, runtime });
    [node] = deployment.connection;
    http = new Http(deployment);
  }
  afterEach(() => deployment.stop());

  const expectRunning = () =>
    expect([node.child.ended, node.child.stderr]).toEqual([undefined, '']);

  /** Returns the id of the last stream that the node has taken, as its GOAWAY names it. */
  async function lastTakenOf(connection) {
    await until(() => connection.ended, 'a GOAWAY');
    expectRunning();
    return connection.all('GOAWAY')[0]?.payload.readUInt32BE(0);
  }
  const pushOn = (id, push) =>
    frame('HEADERS', whole, id, headerBlock('POST', push, { ttl: '60' }));

  test("a push after the client's GOAWAY is not taken, and the one before it is", async () => {
    await start();
    const { url, push } = await http.subscribe();
    for (let round = 0; round < rounds; round++) {
      const connection = await RawHttp2.open(deployment, node);
      connection.send(pushOn(1, push), goaway, pushOn(3, push));
      expect(await lastTakenOf(connection)).toBe(1);
      await until(() => connection.all('HEADERS').length > 0, 'the answer');
      expect(connection.all('HEADERS').map(({ stream }) => stream)).toEqual([1]);
      await until(() => connection.socket.destroyed, 'the node to hang up');
    }
    expect((await stored(http, url)).items).toHaveLength(rounds);
  });

  test('a full node survives the requests that follow the one at which it says GOAWAY', async () => {
    await start({ maxConnections: 1 });
    const { push } = await http.subscribe();
    for (let round = 0; round < rounds; round++) {
      const connection = await RawHttp2.open(deployment, node);
      connection.send([1, 3, 5].map((id) => pushOn(id, push)));
      expect(await lastTakenOf(connection)).toBeGreaterThan(0);
      connection.socket.destroy();
    }
    expect((await http.send(push)).status).toBe(201);
  });

  test('the control port survives a call after a GOAWAY', async () => {
    await start();
    const check = headerBlock('POST', `http://${node.control}/grpc.health.v1.Health/Check`);
    for (let round = 0; round < rounds; round++) {
      const socket = connect(node.settings.controlPort, '127.0.0.1');
      await once(socket, 'connect');
      const connection = await RawHttp2.greet(socket);
      connection.send(goaway, frame('HEADERS', whole, 1, check));
      expect(await lastTakenOf(connection)).toBe(0);
      socket.destroy();
    }
    expect((await call(node, 'Describe')).totals).toBeDefined();
  });

  test('no order of requests, resets and farewells ends the node', async () => {
    await start();
    const subscription = await http.subscribe();
    await inParallel(3, 1, () => http.send(subscription.push, 'stored'));
    const random = seeded(seed);
    for (let round = 0; round < 150; round++) {
      const next = framesAtRandom(subscription, random);
      const writes = [3, 4].map((length) => Array.from({ length }, next));
      const connection = await RawHttp2.open(deployment, node);
      for (const frames of writes) {
        connection.send(frames);
        await connection.settled();
      }
      connection.socket.destroy();
      expectRunning();
    }
    expect((await stored(http, subscription.url)).items).toHaveLength(3);
  });
});
