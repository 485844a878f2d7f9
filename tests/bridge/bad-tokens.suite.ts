// What is wrong with some devices is no reason to hold up the others.
import { adminJson } from '../support/belfry/admin.ts';
import { inParallel, until } from '../support/wait.ts';
import { fcmError } from './fcm-stand-in.ts';
import { providers } from './phone.ts';
import { deployment, failedWith, node, ownApp, removed, setApp } from './service.ts';

const notAToken = 'The registration token is not a valid FCM registration token';

function setAside({ token }) {
  const text = "select from belfry.bridge_devices where token = $1 and due_at = 'infinity'";
  return until(async () => (await deployment.sql(text, [token])).length > 0, 'a device set aside');
}

describe('a bad token', () => {
  test.concurrent.each([
    ['BadDeviceToken', 'apns', 'BadDeviceToken'],
    ['DeviceTokenNotForTopic', 'apns', 'DeviceTokenNotForTopic'],
    ['INVALID_ARGUMENT', 'fcm', fcmError('INVALID_ARGUMENT', notAToken)],
  ])(
    '%s sets the device aside with its messages, until its token changes',
    async (app, name, answer) => {
      const { standIn, phone } = await ownApp(`aside-${app}`, name);
      const [bad, good] = [await phone(), await phone()];
      bad.answer(answer);
      await bad.send('first');
      await setAside(bad);

      expect((await bad.ask('PUT', '', { token: bad.token })).status).toBe(200);
      await bad.send('second');
      await bad.send('now or never', { ttl: '0' });
      await removed(await good.send());
      expect(standIn.requests).toBe(2);
      const { device } = await adminJson(node, 'inspect', bad.endpoint);
      expect(device).toMatchObject({
        backlog: 2,
        bridge: { reason: expect.stringMatching(/Set aside/) },
      });

      await bad.changeToken();
      await bad.received(2);
      expect(bad.texts).toEqual(['first', 'second']);
    },
  );

  test.concurrent("comes back when its app's settings change", async () => {
    const { standIn, phone } = await ownApp('mended', 'apns');
    const one = await phone();
    one.answer('BadDeviceToken', { times: 1 });
    await one.send('kept');
    await setAside(one);
    await setApp('mended', { apns: { ...standIn.fields, sound: 'default' } });
    await one.received();
    expect(one.texts).toEqual(['kept']);
  });

  test.concurrent('five devices over their quota wait alone', async () => {
    const { phone } = await ownApp('quota', 'fcm');
    const [other, ...five] = await inParallel(6, 6, phone);
    for (const one of five) {
      one.answer('QUOTA_EXCEEDED');
      await one.send('waits');
      expect((await failedWith(one, 'busy')).wait).toBeGreaterThanOrEqual(60);
    }
    await removed(await other.send());
    expect(five.flatMap(({ taken }) => taken)).toEqual([]);
  });
});

test.concurrent.each(providers)(
  '%s: with refuseLarge, what does not fit gets 413',
  async (name) => {
    const { phone } = await ownApp(`strict-${name}`, name, { refuseLarge: true });
    const one = await phone();
    const send = (size) => one.send('x'.repeat(size), { 'content-encoding': 'aes128gcm' });
    const limit = 'select from belfry.bridge_limits where app = $1';
    await until(async () => (await deployment.sql(limit, [`strict-${name}`])).length > 0);
    const { status, json } = await send(4_096);
    expect([status, json.code]).toEqual([413, 'body_too_large']);

    const largest = 4_096 - Number(/(\d+) bytes too large/.exec(json.detail)[1]);
    expect((await send(largest)).status).toBe(201);
    await one.received();
    expect(one.texts).toEqual(['x'.repeat(largest)]);
  },
);
