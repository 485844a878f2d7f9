import { once } from 'node:events';
import { connect } from 'node:net';
import { totalsOf } from '../support/belfry/control.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { deliveredWithinMs, metricOf } from '../support/belfry/health.ts';
import { pushMonitor } from '../support/clients/monitors.ts';
import { inParallel, until, untilSteady } from '../support/wait.ts';
import { Client, unpaced } from './storage-parties.ts';

let deployment, node, greedy, other;
beforeEach(async () => {
  deployment = await deploy('single', { tls: 'off', ...unpaced });
  [node] = deployment.nodes;
  [greedy, other] = ['127.0.0.2', '127.0.0.3'].map((address) => new Client(deployment, address));
});
afterEach(() => deployment?.stop());

const memory = () => metricOf(node, 'belfry_process_memory_bytes');
const monitoring = { accept: 'text/event-stream', prefer: 'wait=600' };

/** Each opens a monitor and never reads it. It returns what is to be destroyed. */
const stalls = {
  async 'event streams'(url) {
    const socket = connect({
      port: node.settings.port,
      host: '127.0.0.1',
      ...greedy.source,
    }).pause();
    await once(
      socket.on('error', () => socket.destroy()),
      'connect',
    );
    const lines = Object.entries({ host: 'localhost', ...monitoring }).map(
      (pair) => `${pair.join(': ')}\r\n`,
    );
    socket.write(`GET ${new URL(url).pathname} HTTP/1.1\r\n${lines.join('')}\r\n`);
    return socket;
  },
  'event streams over HTTP/2': (url) => shutWindow(url, monitoring),
  'server push': (url) => shutWindow(url, { prefer: 'wait=600' }),
};

async function shutWindow(url, headers) {
  const session = greedy.connect(url, { settings: { initialWindowSize: 0 } });
  session.on('stream', (pushed) => pushed.on('error', () => pushed.destroy()));
  await once(session, 'connect');
  session
    .request({ ':path': new URL(url).pathname, ...headers })
    .on('error', () => session.destroy());
  return session;
}

async function expectServed(client) {
  const { url, push } = await client.subscribe();
  await client.send(push, 'stored');
  const monitor = pushMonitor(client, url);
  await monitor.received(1, deliveredWithinMs);
  monitor.close();
}

test.each(Object.keys(stalls))(
  '%s that are never read take a bounded part of the memory',
  async (kind) => {
    const { url, push } = await greedy.subscribe();
    await inParallel(200, 8, () => greedy.send(push, Buffer.alloc(8_192), { ttl: '600' }));
    const before = await memory();
    const opened = await inParallel(kind === 'event streams' ? 300 : 500, 16, () =>
      stalls[kind](url),
    );
    let peak = 0;
    const reads = async () => {
      peak = Math.max(peak, await memory());
      return (await totalsOf(node)).reads;
    };
    await untilSteady(reads, 'the reading to stop', { everyMs: 1_000, limitMs: 80_000 });
    expect((peak - before) / 1e6).toBeLessThan(300);
    await expectServed(other);
    // Also at the same address, a reader that reads gets all.
    await pushMonitor(greedy, url).received(200);
    for (const one of opened) one.destroy();
  },
);

test('one address with many large mailboxes does not keep others waiting', async () => {
  const { set } = await greedy.subscribe();
  await inParallel(399, 8, () => greedy.subscribe({ set }));
  await deployment.sql(`
    update belfry.subscriptions set last_seq = 100;
    insert into belfry.messages (subscription_id, seq, secret, accepted_at, expires_at, urgency, headers, body)
    select id, seq, gen_random_uuid(), now(), now() + interval '1 hour', 2, '{}', 'text'
    from belfry.subscriptions, generate_series(1, 100) seq`);
  const session = greedy.connect(set);
  for (let count = 0; count < 400; count++) {
    session
      .request({ ':path': new URL(set).pathname, ...monitoring })
      .on('error', () => session.destroy())
      .resume();
  }
  await until(async () => (await totalsOf(node)).reads > 700, 'the reads to queue');
  for (let count = 0; count < 3; count++) await expectServed(other);
  expect((await totalsOf(node)).delivered).toBeGreaterThan(3);
  session.destroy();
});
