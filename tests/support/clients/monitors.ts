import { collect, responseOf } from './http.ts';
import { until } from '../wait.ts';

/** What has arrived on a monitor, in `items`; and in `ending`, how it ended. */
class Monitor {
  items = [];
  ending = undefined;

  /** Waits until at least `count` have arrived, and returns all that have. */
  async received(count, limitMs = undefined) {
    await until(() => this.items.length >= count, `${count} items on a monitor`, limitMs);
    return [...this.items];
  }

  ended() {
    return until(() => this.ending, 'the end of a monitor');
  }

  get texts() {
    return this.items.map((item) => item.text);
  }
}

/**
 * Monitors by server push. An item is a response with `id`, `location` and its `promise`; `ending`
 * is the final response, or `{ error }`.
 */
export function pushMonitor(http, url, headers = {}, options = {}) {
  const monitor = new Monitor();
  const { origin, pathname } = new URL(url);
  const session = http.connect(url, options);
  // Items are listed in the order of their promises, each once it is complete.
  let listed = Promise.resolve();
  session.on('stream', (pushed, promise) => {
    const complete = new Promise((resolve) => {
      pushed.on('push', (head) => resolve(collect(pushed, head[':status'], head).catch(() => {})));
      pushed.on('error', () => resolve()).on('close', resolve);
    });
    const path = promise[':path'];
    listed = listed.then(async () => {
      const response = await complete;
      const names = { id: path.split('/').at(-1), location: origin + path };
      if (response) monitor.items.push({ ...response, ...names, promise });
    });
  });
  const stream = session.request({ ':path': pathname, ...headers });
  void responseOf(stream)
    .catch((error) => ({ error }))
    .then(async (ending) => {
      await listed;
      monitor.ending = ending;
    });
  return Object.assign(monitor, { session, stream, close: () => session.destroy() });
}

/**
 * Monitors as an event stream, over HTTP/1.1. It resolves once the response has begun, by when the
 * monitor is open. An item is an event's data, with `text`; `ending` is `{ status, json }`, where
 * `json` is the problem of the response or of its last event.
 */
export async function eventMonitor(http, url, headers = {}) {
  const monitor = Object.assign(new Monitor(), { raw: '' });
  const request = http.openH1('GET', url, { headers: { accept: 'text/event-stream', ...headers } });
  const response = await new Promise((resolve, reject) => {
    request.on('response', resolve).on('error', reject).end();
  });
  const { statusCode: status } = response;
  let problem;
  let unparsed = '';
  response.setEncoding('utf8').on('data', (text) => {
    monitor.raw += text;
    const blocks = (unparsed + text).split('\n\n');
    unparsed = blocks.pop();
    for (const block of blocks) {
      const [, event, json] = /^event: (.*)\ndata: (.*)$/.exec(block) ?? [];
      if (!event) continue;
      const data = JSON.parse(json);
      const text = Buffer.from(data.data ?? '', 'base64url').toString();
      if (event === 'problem') problem = data;
      else monitor.items.push({ ...data, event, text });
    }
  });
  response.on('error', (error) => (monitor.ending = { error }));
  response.on('end', () => {
    const json = status >= 400 ? JSON.parse(monitor.raw) : problem;
    monitor.ending = { status: json?.status ?? status, json };
  });
  return Object.assign(monitor, { status, response, close: () => request.destroy() });
}

/** The two ways to monitor, for `describe.each`. */
export const ways = [
  ['server push', pushMonitor],
  ['event stream', eventMonitor],
];

/** Asks with `Prefer: wait=0`, and returns the monitor once it has ended. */
export async function stored(http, url, headers = {}, open = pushMonitor) {
  const monitor = await open(http, url, { prefer: 'wait=0', ...headers });
  await monitor.ended();
  monitor.close();
  return monitor;
}

/** Returns once `monitor` is known to be open: a message sent to `push` has come and gone. */
export async function proveOpen(http, monitor, push) {
  const { id, location } = await http.send(push, 'first', { urgency: 'high' });
  await until(() => monitor.items.some((item) => item.id === id), 'a first message');
  await http.acknowledge(location);
  monitor.items.length = 0;
  return monitor;
}
