// A reader that stalls must leave its messages in the database. The WebSocket has its own such test.
import { deploy } from '../support/belfry/deployment.ts';
import { metricOf } from '../support/belfry/health.ts';
import { Http } from '../support/clients/http.ts';
import { rawConnection, requestHead } from '../support/clients/raw-http1.ts';
import { flags, frame, headerBlock, RawHttp2, uint32 } from '../support/clients/raw-http2.ts';
import { inParallel, until, untilSteady } from '../support/wait.ts';

/** 16 MB: several times what the system buffers. */
const [count, size] = [2_000, 8_192];
const events = { accept: 'text/event-stream' };
let deployment, node, url;

beforeAll(async () => {
  deployment = await deploy('single', { maxBacklog: count, pushRate: 0 });
  [node] = deployment.nodes;
  const http = new Http(deployment);
  const subscription = await http.subscribe();
  url = subscription.url;
  await inParallel(count, 50, () =>
    http.send(subscription.push, Buffer.alloc(size), { ttl: '900' }),
  );
});
afterAll(() => deployment?.stop());

/** Each client after the first gets the same messages again. */
const delivered = async () =>
  (await metricOf(node, 'belfry_messages_delivered_total')) +
  (await metricOf(node, 'belfry_messages_redelivered_total'));

/** Each way to stall returns its socket, and a way to go on. */
async function overHttp1() {
  const { socket } = await rawConnection(deployment, url);
  socket.pause().write(requestHead('GET', url, `Accept: ${events.accept}`));
  return { socket, resume: () => socket.resume() };
}

async function overHttp2(headers, stalled) {
  const connection = await RawHttp2.open(deployment, node);
  const { socket } = connection;
  const initialWindow = Buffer.concat([Buffer.from([0, 4]), uint32(2 ** 30)]);
  const openWindows = () =>
    connection.send(
      frame('SETTINGS', 0, 0, initialWindow),
      frame('WINDOW_UPDATE', 0, 0, uint32(2 ** 30)),
    );
  if (stalled === 'socket') {
    openWindows();
    socket.pause();
  }
  const block = headerBlock('GET', url, headers);
  connection.send(frame('HEADERS', flags.endHeaders | flags.endStream, 1, block));
  return { socket, resume: stalled === 'socket' ? () => socket.resume() : openWindows };
}

test.each([
  ['an event stream over HTTP/1.1', overHttp1],
  ['an event stream over HTTP/2, by its window', () => overHttp2(events, 'window')],
  ['an event stream over HTTP/2, by its socket', () => overHttp2(events, 'socket')],
  ['server push, by its window', () => overHttp2({}, 'window')],
  ['server push, by its socket', () => overHttp2({}, 'socket')],
])('a client that stalls %s is handed a bounded amount, and later the rest', async (_, stall) => {
  const before = await delivered();
  const handed = async () => (await delivered()) - before;
  const { socket, resume } = await stall();
  await untilSteady(handed, 'the deliveries to stop');
  expect(await handed()).toBeLessThan(count * 0.6);
  resume();
  await until(() => socket.bytesRead > count * size, 'the rest');
  await until(async () => (await handed()) === count, 'each to be handed over once');
  socket.destroy();
});
