// The bounds of HTTP/2 that come from the runtime.
import { onDemand } from '../support/belfry/on-demand.ts';
import { metricOf } from '../support/belfry/health.ts';
import { Http } from '../support/clients/http.ts';
import {
  field,
  flags,
  frame,
  headerBlock,
  RawHttp2,
  uint32,
} from '../support/clients/raw-http2.ts';
import { writeUnread } from '../support/clients/unread.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const [maxStreams, maxHeaderSize] = [100, 4_096];
const whole = flags.endHeaders | flags.endStream;
const cancel = uint32(8);
let node, push;

beforeAll(async () => {
  // No time limit ends what a bound should.
  node = await cluster.add({ maxStreams, maxHeaderSize, requestTimeout: 600, pingInterval: 600 });
  ({ push } = await http.subscribe({ node }));
});

async function expectServing() {
  expect((await http.send(push, '', { ttl: '0' })).status).toBe(201);
}
afterEach(expectServing);

const open = (options) => RawHttp2.open(cluster, node, options);
/** What `make` gives for each of the first streams of a client. */
const onStreams = (count, make) =>
  Array.from({ length: count }, (_, index) => make(2 * index + 1)).flat();
const unfinishedPush = (id) =>
  frame('HEADERS', flags.endHeaders, id, headerBlock('POST', push, { ttl: '0' }));
const inFlight = () => metricOf(node, 'belfry_resource_used{resource="requests"}');

test.each([
  ['streams that are reset at once', (id) => frame('RST_STREAM', 0, id, cancel)],
  ['streams that the server is made to reset', (id) => frame('WINDOW_UPDATE', 0, id, uint32(0))],
  ['streams whose window overflows', (id) => frame('WINDOW_UPDATE', 0, id, uint32(2 ** 31 - 1))],
])('a connection with thousands of %s is ended', async (_, reset) => {
  const connection = await open();
  // In rounds that keep to the limit on streams, which would otherwise end it.
  const frames = onStreams(3_000, (id) => [unfinishedPush(id), reset(id)]);
  while (frames.length > 0 && !connection.ended) {
    connection.send(frames.splice(0, maxStreams));
    await connection.settled();
  }
  expect(connection.ended).toBe(true);
  connection.socket.destroy();
  await until(async () => (await inFlight()) === 0, 'the requests to end');
});

test('a few resets end nothing', async () => {
  const connection = await open();
  connection.send(onStreams(50, (id) => [unfinishedPush(id), frame('RST_STREAM', 0, id, cancel)]));
  await connection.settled();
  expect(connection.ended).toBe(false);
});

test.each([true, false])(
  'no more than --max-streams are open, if the client acknowledges the limit: %s',
  async (acknowledge) => {
    const connection = await open({ acknowledge });
    connection.send(onStreams(maxStreams, unfinishedPush));
    await until(async () => (await inFlight()) === maxStreams, 'the streams to be open');
    connection.send(onStreams(maxStreams + 5, unfinishedPush).slice(maxStreams));
    await until(() => connection.ended || connection.all('RST_STREAM').length === 5, 'a refusal');
    expect(await inFlight()).toBeLessThanOrEqual(maxStreams);
    connection.socket.destroy();
    await until(async () => (await inFlight()) === 0, 'the requests to end');
  },
);

test.each([
  [
    'are 4 times too large',
    [field('x', 'x'.repeat(3 * maxHeaderSize)), field('y', 'y'.repeat(4_000))],
  ],
  [
    'are small until they are unpacked',
    [field('x', 'x'.repeat(4_000), { indexed: true }), Buffer.alloc(10_000, 0xbe)],
  ],
  ['are many and empty', Array(3_000).fill(field('x', ''))],
])('headers that %s are not taken in', async (_, fields) => {
  const refused = () => metricOf(node, 'belfry_requests_refused_total{code="headers_too_large"}');
  const before = await refused();
  const connection = await open();
  const block = Buffer.concat([headerBlock('POST', push, { ttl: '0' }), ...fields]);
  connection.send(
    frame('HEADERS', flags.endStream, 1, block.subarray(0, 10_000)),
    frame('CONTINUATION', flags.endHeaders, 1, block.subarray(10_000)),
  );
  await until(() => connection.ended || connection.all('RST_STREAM').length > 0, 'a refusal');
  expect([before, connection.all('HEADERS')]).toEqual([await refused(), []]);
  expect(before).toBeDefined();
});

test.each([
  ['empty', Buffer.alloc(0)],
  ['full', field('x', 'x'.repeat(16_000))],
])('headers that go on in %s frames end the connection', async (_, payload) => {
  const connection = await open();
  connection.send(
    frame('HEADERS', 0, 1, headerBlock('GET', push)),
    Array(200).fill(frame('CONTINUATION', 0, 1, payload)),
  );
  await until(() => connection.ended, 'the connection to end');
  expect(connection.all('HEADERS')).toEqual([]);
});

test('thousands of empty frames of a body end the connection', async () => {
  const connection = await open();
  connection.send(unfinishedPush(1), Array(3_000).fill(frame('DATA', 0, 1)));
  await connection.settled();
  expect(connection.ended).toBe(true);
});

test.each([
  ['pings', () => frame('PING', 0, 0, Buffer.alloc(8))],
  ['settings', () => frame('SETTINGS', 0, 0)],
  ['requests', (id) => frame('HEADERS', whole, id, headerBlock('GET', `${node.origin}/nothing`))],
])('a client that sends %s and reads no answer is cut off, or no longer read', async (_, make) => {
  const { socket } = await open();
  let id = -1;
  const next = () => Buffer.concat(Array.from({ length: 50 }, () => make((id += 2))));
  expect(await writeUnread(socket, next)).not.toBe('taken');
  socket.destroy();
});
