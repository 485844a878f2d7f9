// One Belfry, behind whose DAV front each suite puts a server of its choice. `mock` answers as a
// test tells it to, and `service` stands for another push service.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { deploy } from '../support/belfry/deployment.ts';
import { startRadicale } from '../support/servers/radicale.ts';
import { Recorder } from '../support/servers/recorder.ts';
import { freePort, onRelease, scratchFolder } from '../support/scratch.ts';
import { CalendarApp, textIn } from './calendar-app.ts';
import { Device, settled } from './parties.ts';
import { startApache, startXandikos } from './real-servers.ts';

export let deployment, origin, upstream, service, mock, apache, xandikos, radicale, radicaleFolder;

let current;
const open = new Set();

/** Passes each connection to the current server. */
async function startSwitch() {
  const server = createServer({ noDelay: true }, (front) => {
    const back = connect({ port: new URL(current).port, host: '127.0.0.1', noDelay: true });
    open.add(front);
    front.on('error', () => back.destroy()).on('close', () => open.delete(front));
    // With an answer that nobody will read, it would never close by itself.
    front.on('close', () => back.destroySoon());
    back.on('error', () => front.destroy());
    front.pipe(back).pipe(front);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onRelease(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Has the tests of this block run with a server behind the front. */
export function behindTheFront(server) {
  beforeAll(async () => {
    current = server();
    // The front has dropped a connection by the time it has closed its own side.
    await Promise.all([...open].map((socket) => once(socket.end().resume(), 'close')));
  });
}

/** Runs `begin` with the mock behind the front. The connection that it opens outlasts a switch. */
export function beforeTheSuites(begin) {
  beforeAll(async () => {
    current = mock.origin;
    await begin();
    open.clear();
  });
}

export function appOf(user = undefined, headers = {}) {
  return new CalendarApp(deployment, origin, user, headers);
}

/** A device that `app` has registered on a collection, with the registration's `location`. */
export async function registered(app, path) {
  const device = Device.at(service);
  const { status, headers, text } = await app.register(path, device);
  expect([status, text]).toEqual([204, '']);
  return Object.assign(device, { location: headers.location, topic: await app.topicOf(path) });
}

/** Whether `write` tells each device. Whoever is told must get the topic of its own path. */
export async function told(devices, write) {
  await settled(deployment);
  const counts = devices.map(({ path }) => service.sentTo(path).length);
  await write();
  await settled(deployment);
  return Promise.all(
    devices.map(async (device, at) => {
      const news = (await device.texts()).slice(counts[at]);
      for (const text of news) expect(textIn(text, 'topic')).toBe(device.topic);
      return news.length > 0;
    }),
  );
}

beforeAll(async () => {
  radicaleFolder = scratchFolder();
  [upstream, service, mock] = await Promise.all([
    startSwitch(),
    Recorder.start(),
    Recorder.start({ tls: false }),
  ]);
  const settings = {
    davUpstream: upstream,
    davPort: await freePort(),
    davAlias: '/one/cal/=/two/Fämily,/two/F%C3%A4mily/=/three/x/,/home/=/mirror/',
    outboundAllow: '127.0.0.1',
    requestTimeout: 5,
  };
  [deployment, apache, xandikos, radicale] = await Promise.all([
    deploy('single', settings, { env: { NODE_EXTRA_CA_CERTS: service.caPath } }),
    startApache(),
    startXandikos(),
    startRadicale(['alice', 'bob', 'carol'], radicaleFolder),
  ]);
  origin = `https://localhost:${settings.davPort}`;
});
afterAll(() => deployment?.stop());
