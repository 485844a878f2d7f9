import { randomUUID } from 'node:crypto';
import { Socket } from '../support/clients/socket.ts';
import { storedRows } from '../support/database/stored-rows.ts';
import { vapidSigner } from '../support/clients/vapid-signer.ts';
import { newApnsToken } from './apns-stand-in.ts';
import { asksReceipt, expectError, newToken, providers, receiptOf } from './phone.ts';
import { api, deployment, http, node, phoneOn, standIns } from './service.ts';

const dashed = expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
const bare = (uuid) => uuid.replaceAll('-', '');
const base = '/v1/apns/myapp/registration';

describe('registration', () => {
  test.each(providers)("a device of %s goes through the life of Mozilla's client", async (name) => {
    const phone = await phoneOn(name);
    expect(phone).toMatchObject({
      uaid: dashed,
      channelID: dashed,
      secret: expect.stringMatching(/^[\da-f]{64}$/),
      endpoint: expect.stringContaining(`${node.origin}/`),
    });

    const added = await phone.ask('POST', '/subscription', { token: phone.token, key: null });
    expect([added.status, added.json]).toEqual([
      200,
      { channelID: dashed, endpoint: expect.any(String) },
    ]);
    const { json } = await phone.ask('GET');
    expect({ ...json, channelIDs: json.channelIDs.sort() }).toEqual({
      uaid: phone.uaid,
      channelIDs: [phone.channelID, added.json.channelID].sort(),
    });

    expect(await phone.changeToken()).toMatchObject({ status: 200, text: '' });
    await phone.send('second', {}, added.json.endpoint);
    expect(await phone.received()).toMatchObject([{ data: { chid: added.json.channelID } }]);

    const channel = `/subscription/${bare(added.json.channelID)}`;
    expect(await phone.ask('DELETE', channel)).toMatchObject({ status: 200, text: '' });
    expectError(await phone.ask('DELETE', channel), 410, 106);
    expect((await phone.send('', {}, added.json.endpoint)).status).toBe(404);

    expect(await phone.ask('DELETE')).toMatchObject({ status: 200, text: '' });
    expect((await phone.send()).status).toBe(404);
    for (const method of ['GET', 'DELETE']) expectError(await phone.ask(method), 410, 103);
    expectError(await phone.changeToken(), 410, 103);
    expectError(await phone.ask('POST', '/subscription'), 410, 103);
  });

  test('types, UUIDs and schemes are read in any spelling, and unknown fields are ignored', async () => {
    const channelID = randomUUID();
    const fields = { token: newApnsToken(), channelID: bare(channelID).toUpperCase(), more: 1 };
    const { json } = await api.ask('POST', '/v1/APNs/myapp/registration', { ...fields, aps: '{}' });
    expect(json.channelID).toBe(channelID);
    for (const scheme of ['Bearer', 'bearer', 'WebPush']) {
      const headers = { authorization: `${scheme} ${json.secret}` };
      const found = await api.ask('GET', `${base}/${bare(json.uaid)}`, undefined, headers);
      expect(found.json).toEqual({ uaid: json.uaid, channelIDs: [channelID] });
    }
  });

  test('equal tokens make two devices, and a channel that is added twice has one endpoint', async () => {
    const first = await phoneOn('fcm');
    const second = await phoneOn('fcm', { token: first.token, channelID: first.channelID });
    expect(second.uaid).not.toBe(first.uaid);
    expect(second.endpoint).not.toBe(first.endpoint);
    const { channelID, endpoint } = first;
    expect((await first.ask('POST', '/subscription', { channelID })).json.endpoint).toBe(endpoint);
    const { key } = vapidSigner(node.origin);
    expectError(await first.ask('POST', '/subscription', { channelID, key }), 409);
  });

  test('a subscription needs no body, and a device has at most --max-set-size', async () => {
    const phone = await phoneOn('apns');
    for (const body of [undefined, 'not JSON']) {
      expect((await phone.ask('POST', '/subscription', body)).status).toBe(200);
    }
    const refused = await phone.ask('POST', '/subscription');
    expectError(refused, 429);
    expect(refused.headers['retry-after']).toBe('60');
  });

  const token = newApnsToken();
  test.each([
    ['an unknown type', '/v1/adm/myapp/registration', { token }, 400, 108],
    ['an unknown app of APNs', '/v1/apns/other/registration', { token }, 400, null],
    ['an unknown app of FCM', '/v1/fcm/other/registration', { token }, 400, 106],
    ['an app named as a property', '/v1/apns/__proto__/registration', { token }, 400, null],
    ['no JSON', base, '{"token"', 400, null],
    ['no token', base, {}, 400, null],
    ['a token with a path in it', base, { token: `${token}/../x` }, 400, null],
    ['a short token', '/v1/fcm/myapp/registration', { token: '1234567' }, 400, null],
    ['a token with a NUL', '/v1/fcm/myapp/registration', { token: '12345678\0' }, 400, null],
    ['a bad channel', base, { token, channelID: `{${randomUUID()}}` }, 400, null],
    ['a bad key', base, { token, key: 'AAAA' }, 400, null],
    ['a bad aps', base, { token, aps: {} }, 400, null],
    ['a large body', base, { token, more: 'x'.repeat(20_000) }, 413, 104],
    ['another path', '/v1/apns/myapp', { token }, 404, null],
  ])('%s is refused, and stores nothing', async (_, path, fields, status, errno) => {
    const sets = () => deployment.sql('select count(*) from belfry.sets');
    const before = await sets();
    expectError(await api.ask('POST', path, fields), status, errno);
    expect(await sets()).toEqual(before);
  });

  test('only its own secret opens a device, and only under its own app', async () => {
    const [phone, other] = await Promise.all([phoneOn('apns'), phoneOn('apns')]);
    const channel = `/subscription/${phone.channelID}`;
    const calls = [['GET'], ['PUT'], ['DELETE'], ['POST', '/subscription'], ['DELETE', channel]];
    for (const [method, rest = ''] of calls) {
      for (const headers of [{}, { authorization: `webpush ${other.secret}` }]) {
        const fields = method === 'PUT' ? { token: newToken.apns() } : undefined;
        expectError(await api.ask(method, phone.path + rest, fields, headers), 401, 109);
      }
    }
    expectError(await other.ask('DELETE', channel), 410, 106);
    expectError(await phone.ask('DELETE', '/subscription/x'), 410, 106);
    expectError(await phone.ask('PATCH'), 405);
    const headers = { authorization: `webpush ${phone.secret}` };
    for (const path of [
      `${base}/x`,
      `${base}/${randomUUID()}`,
      phone.path.replace('apns', 'fcm'),
    ]) {
      expectError(await api.ask('GET', path, undefined, headers), 410, 103);
    }
    await phone.send('still there');
    await phone.received();
  });

  test('its uaid does not open it over a WebSocket, nor can a WebSocket pass for bridged', async () => {
    const phone = await phoneOn('fcm');
    const socket = await Socket.greet(deployment, { uaid: bare(phone.uaid), use_webpush: true });
    expect(socket.uaid).not.toBe(bare(phone.uaid));
    const register = { messageType: 'register', channelID: `{${randomUUID()}}` };
    const answer = await socket.ask(register).catch(() => socket.closing);
    expect(answer.pushEndpoint).toBeUndefined();
    socket.ws.terminate();
  });

  test('neither secret nor uaid is stored, and no log has those or the token', async () => {
    const phone = await phoneOn('fcm');
    await phone.send('one');
    await phone.received();
    const rows = (await storedRows(deployment)).join().replaceAll('-', '');
    expect(rows).toContain(bare(phone.channelID));
    for (const secret of [phone.secret.slice(0, 32), bare(phone.uaid)]) {
      expect(rows).not.toContain(secret);
    }
    expectError(await phone.ask('PUT', '', { token: `${phone.token} ` }), 400);
    for (const secret of [phone.secret, phone.uaid, phone.token]) {
      expect(node.log).not.toContain(secret);
    }
  });

  test('removing a device ends what waits for it with a 410, and leaves no row', async () => {
    const phone = await phoneOn('fcm');
    phone.answer('QUOTA_EXCEEDED');
    const sent = await phone.send('never', asksReceipt);
    const find = 'select set_id from belfry.bridge_devices where token = $1';
    const [{ set_id: setId }] = await deployment.sql(find, [phone.token]);
    const rows = `select from belfry.bridge_devices where set_id = $1
      union all select from belfry.bridge_queue where set_id = $1`;
    expect(await deployment.sql(rows, [setId])).toHaveLength(2);
    await phone.ask('DELETE');
    expect(await receiptOf(http, sent)).toBe(410);
    expect(await deployment.sql(rows, [setId])).toEqual([]);
    expect(standIns.fcm.takenFor(phone.token)).toEqual([]);
  });
});
