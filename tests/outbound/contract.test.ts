// What holds for everything that leaves Belfry.
import { Recorder } from '../support/servers/recorder.ts';
import { until } from '../support/wait.ts';
import { senders, startWorld } from './senders.ts';

let world;
beforeAll(async () => {
  world = await startWorld();
});
afterAll(() => world?.deployment.stop());

describe.each(Object.keys(senders))('%s', (name) => {
  const [label, openIn] = senders[name];
  const open = (count) => openIn(world, count);
  const reaches = (destination, count) =>
    until(() => destination.taken() >= count, `${count} to be taken`);

  test.concurrent(
    'a silent and a throttling destination get few requests, and hold up no other',
    async () => {
      const [silent, throttling, healthy] = await Promise.all([100, 130, 100].map(open));
      silent.hang();
      throttling.throttle();
      await Promise.all([silent.send(), throttling.send()]);
      await until(() => silent.held() > 0 && throttling.requests() > 0, 'the first requests');

      await healthy.send();
      await reaches(healthy, 100);
      // Only the stand-in for FCM speaks HTTP/1.1, with a connection for each request in flight.
      expect(healthy.connections()).toBeLessThanOrEqual(name === 'FCM' ? 64 : 2);
      expect(silent.held()).toBeLessThanOrEqual(64);
      silent.release();
      await reaches(silent, 100);
      expect(throttling.requests()).toBeLessThanOrEqual(64);
    },
  );

  test.concurrent(
    'refusals of some endpoints pause no other, and their reason is logged',
    async () => {
      const destination = await open(30);
      destination.refuseFirst(20);
      await destination.send();
      await reaches(destination, 10);
      await until(() => world.node.log.includes(destination.refusal), 'the reason');
      expect(destination.taken()).toBe(10);
    },
  );

  test.concurrent('what cannot be reached gets all of it later', async () => {
    const destination = await open(20);
    await destination.down();
    const from = world.node.log.length;
    await destination.send();
    const refused = new RegExp(`"sender":"${label}".*ECONNREFUSED`);
    await until(() => refused.test(world.node.log.slice(from)), 'a failure');
    await destination.up();
    await reaches(destination, 20);
    expect(destination.requests()).toBe(20);
  });

  test.concurrent('a redirect is not followed', async () => {
    const [destination, elsewhere] = await Promise.all([open(1), Recorder.start({ tls: false })]);
    destination.answer({ status: 307, headers: { location: elsewhere.origin }, body: '' });
    await destination.send();
    const seen = new RegExp(`"sender":"${label}".*(status|${name} answered) 307`);
    await until(() => seen.test(world.node.log), 'the answer');
    expect([elsewhere.connections, destination.taken()]).toEqual([0, 0]);
  });
});

test('metrics name no origin', async () => {
  const metrics = await (await fetch(`${world.node.admin}/metrics`)).text();
  const labels = metrics.matchAll(/^belfry_outbound_\w+\{sender="(.*?)",destination="(.*?)"/gm);
  const seen = new Set([...labels].map(([, sender, to]) => `${sender} ${to.replace(/\W.*/, '')}`));
  expect([...seen].sort()).toEqual([
    'bridge apns',
    'bridge fcm',
    'dav-push other',
    'notify other',
    'webhooks webhook',
  ]);
});
