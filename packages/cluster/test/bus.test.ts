import fc from 'fast-check';
import { silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { startNats } from '../../../tests/support/servers/nats-and-redis.ts';
import { until } from '../../../tests/support/wait.ts';
import { NatsBus } from '../src/bus-nats.ts';
import { decodeNotice, encodeNotice, LocalBus, subjectOf } from '../src/index.ts';

const removed = (id) => ({ kind: 'removed', id });

async function connect(nats) {
  const bus = await NatsBus.connect({ urls: [nats.url], name: 'test' }, silentLog);
  onRelease(() => bus.close());
  return bus;
}

function listen(bus, subject) {
  const heard = [];
  return Object.assign(heard, {
    stop: bus.subscribe(subject, { hear: ({ id }) => heard.push(id) }),
  });
}

describe.each([
  ['local', async () => new LocalBus()],
  ['NATS', async () => connect(await startNats())],
])('the %s bus', (_, create) => {
  test('delivers in order to each subscriber of a subject or its set, while subscribed', async () => {
    const bus = await create();
    bus.publish(subjectOf('set', 'a'), removed('too early'));
    const [set, member, twin] = ['*', 'a', 'a'].map((id) => listen(bus, subjectOf('set', id)));
    const strangers = [listen(bus, subjectOf('other', '*')), listen(bus, subjectOf(null, 'a'))];
    expect(await bus.flush()).toBe(true);

    for (const id of ['a', 'b', 'a'])
      expect(bus.publish(subjectOf('set', id), removed(id))).toBe(true);
    await until(() => set.length === 3 && twin.length === 2);
    twin.stop();
    bus.publish(subjectOf('set', 'a'), removed('last'));
    await until(() => member.length === 3 && set.length === 4);
    expect([set, member, twin, ...strangers].map((heard) => heard.join())).toEqual([
      'a,b,a,last',
      'a,a,last',
      'a,a',
      '',
      '',
    ]);
  });
});

test('the NATS bus drops notices while it is down, and says when it is back', async () => {
  const nats = await startNats();
  const bus = await connect(nats);
  const heard = listen(bus, 'belfry.x');
  const resumed = new Promise((resolve) => bus.onResumed(resolve));
  await nats.kill();
  await until(() => !bus.up);
  expect([bus.publish('belfry.x', removed('lost')), await bus.flush()]).toEqual([false, false]);

  await nats.start();
  await resumed;
  bus.publish('belfry.x', removed('heard'));
  await until(() => heard.length > 0);
  expect(heard.join()).toBe('heard');
});

test('a notice survives the wire, whatever its body and headers hold', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.string({ unit: 'binary' }), (bytes, text) => {
      const item = {
        id: 'a',
        headers: { content_type: `${text}\n` },
        body: Buffer.from([10, ...bytes]),
      };
      expect(decodeNotice(encodeNotice({ kind: 'message', item }))).toEqual({
        kind: 'message',
        item,
      });
    }),
  );
});
