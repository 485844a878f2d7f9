// The suites share the servers of `service.ts`.
import { join } from 'node:path';
import { admin, adminJson } from '../support/belfry/admin.ts';
import { belfry } from '../support/belfry/command.ts';
import { call } from '../support/belfry/control.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { at } from '../support/clients/http.ts';
import { scratchFolder } from '../support/scratch.ts';
import { Visitor } from '../support/clients/visitor.ts';
import { inParallel, until } from '../support/wait.ts';
import { newApnsToken } from './apns-stand-in.ts';
import { asksReceipt, BridgeApi, expectError, providers, receiptOf } from './phone.ts';
import { writeAppsFile } from './provider-kit.ts';
import { api, deployment, failedWith, node, phoneOn, removed, setApp } from './service.ts';
import { standIns } from './service.ts';

async function expectSuccess(...args) {
  expect(await belfry(args)).toMatchObject({ code: 0 });
}
import './registration.suite.ts';
import './sending.suite.ts';
import './failures.suite.ts';
import './bad-tokens.suite.ts';

test('a mistake in the apps file stops the start, before any database is made', async () => {
  const file = writeAppsFile({ myapp: { apns: { ...standIns.apns.fields, teamId: 'short' } } });
  const args = ['serve', '--data-dir', scratchFolder(), '--port', '0', '--admin-port', '0'];
  expect(await belfry([...args, '--bridge-apps', file])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('myapp.apns.teamId must be'),
  });
  expect((await belfry([...args, 'bridge'])).stderr).toContain('needs --bridge-apps');
});

test('the operator lists, inspects and removes a bridged device, and sees no token', async () => {
  await setApp('listed', { fcm: standIns.fcm.fields });
  const phone = await api.phone(standIns.fcm, 'listed');
  await removed(await phone.send('taken'));
  phone.answer('QUOTA_EXCEEDED');
  await phone.send('waits');
  await failedWith(phone, 'busy');

  const ofKind = async (kind) => (await call(node, 'Devices', { kind, limit: 1_000 })).devices;
  const device = (await ofKind('fcm')).find(({ bridge }) => bridge.app === 'listed');
  expect(device).toMatchObject({ kind: 'fcm', backlog: 1, bridge: { failure: 'busy' } });
  for (const kind of ['apns', 'websocket']) expect(await ofKind(kind)).not.toContainEqual(device);

  const [list, details] = await Promise.all([
    admin(node, 'devices', '--kind', 'fcm', '--waiting'),
    admin(node, 'inspect', phone.endpoint),
  ]);
  expect(list.stdout).toMatch(/fcm\/listed +bridge, busy /);
  expect(details.stdout).toMatch(/^Last hand-over +\d/m);
  expect(details.stdout).toMatch(/^Last failure .*busy: FCM answered 429 QUOTA_EXCEEDED$/m);
  expect(list.stdout + details.stdout).not.toContain(phone.token);

  await call(node, 'Remove', { id: device.id });
  expectError(await phone.ask('GET'), 410, 103);
});

test('a device whose messages are taken is not idle', async () => {
  const phone = await phoneOn('apns');
  const ofPhone = 'id = (select set_id from belfry.bridge_devices where token = $1)';
  const age = `update belfry.sets set seen_at = now() - interval '59 days' where ${ofPhone}`;
  const isFresh = `select from belfry.sets where ${ofPhone} and seen_at > now() - interval '1 hour'`;
  for (const use of [async () => removed(await phone.send()), () => phone.ask('GET')]) {
    await deployment.sql(age, [phone.token]);
    await use();
    expect(await deployment.sql(isFresh, [phone.token])).toHaveLength(1);
  }
});

test("devices count in their holder's bytes for as long as they last", async () => {
  const visitor = new Visitor(deployment, '127.0.0.9');
  const [url, token] = [`${node.origin}/v1/fcm/myapp/registration`, 'x'.repeat(1_000)];
  const made = await visitor.ask('POST', url, {}, JSON.stringify({ token }));
  const { uaid, secret } = JSON.parse(made.text);
  const ask = (method, body) =>
    visitor.ask(method, `${url}/${uaid}`, { authorization: `Bearer ${secret}` }, body);
  const find = 'select holder from belfry.bridge_devices where token = $1';
  const [{ holder }] = await deployment.sql(find, [token]);
  const tally = `select coalesce(sum(bytes), 0)::integer as bytes from (
    select holder, bytes from belfry.tallies union all select holder, bytes from belfry.tally_changes
  ) parts where holder = $1`;
  const held = async () => (await deployment.sql(tally, [holder]))[0].bytes;

  const before = await held();
  expect(before).toBeGreaterThan(token.length);
  await ask('PUT', JSON.stringify({ token: token.slice(900) }));
  expect(await held()).toBe(before - 900);
  await ask('DELETE');
  expect(await held()).toBe(0);
});

describe('after an export, and an import into a closed service under a path', () => {
  let copy, copyApi, phones, sent, collapsed;
  const moved = (phone) =>
    Object.assign(phone, { api: copyApi, endpoint: at(copyApi.node, phone.endpoint) });

  beforeAll(async () => {
    phones = await Promise.all(providers.map((name) => phoneOn(name)));
    await phones[0].send('earlier', { topic: 'same' });
    [collapsed] = await phones[0].received();
    await setApp('myapp', undefined);
    sent = await Promise.all(
      phones.map((one) => one.send('waits', { topic: 'same', ...asksReceipt })),
    );
    const [file, dataDir] = [join(scratchFolder(), 'backup.gz'), scratchFolder()];
    await expectSuccess('export', file, '--data-dir', deployment.dataDir);
    await deployment.stop();
    await expectSuccess('import', file, '--data-dir', dataDir);

    const { apns, fcm } = standIns;
    const bridgeApps = writeAppsFile({ myapp: { apns: apns.fields, fcm: fcm.fields } });
    const bridgeUrl = 'https://localhost:1/phones';
    const closed = { inviteOnly: true, subscribeToken: 'open-sesame', subscribeRate: 1 };
    copy = await deploy('single', { dataDir, bridgeApps, bridgeUrl, ...closed });
    copy.caPath = join(dataDir, 'tls/ca.pem');
    copyApi = new BridgeApi(copy, copy.nodes[0]);
    phones.forEach(moved);
  });
  afterAll(() => copy?.stop());

  test('what waited is handed over, and secrets and collapse keys are as they were', async () => {
    for (const [index, phone] of phones.entries()) {
      await until(() => phone.texts.includes('waits'), 'the message that waited');
      await phone.acknowledge(phone.taken.at(-1));
      const receipts = at(copyApi.node, sent[index].receipts);
      expect(await receiptOf(copyApi.http, { ...sent[index], receipts })).toBe(204);
      expect((await phone.ask('GET')).json.channelIDs).toEqual([phone.channelID]);
    }
    const collapseId = ({ headers }) => headers['apns-collapse-id'];
    expect(phones[0].taken.map(collapseId)).toEqual(Array(2).fill(collapseId(collapsed)));
  });

  test('the API answers under the path of --bridge-url, which each url names', async () => {
    const [, phone] = phones;
    const headers = { authorization: `Bearer ${phone.secret}` };
    expect((await copyApi.ask('GET', `/phones${phone.path}`, undefined, headers)).status).toBe(200);
    expectError(await copyApi.ask('GET', `/phones${phone.path}`), 401, 109);
    const { id } = await phone.send('x'.repeat(4_096));
    const [, { data }] = await phone.received(2);
    expect(data.url).toBe(`https://localhost:1/phones/message/${id}`);
  });

  test('registering needs the subscribe token or an invitation, and revoking removes the device', async () => {
    const register = (headers) =>
      copyApi.ask('POST', '/v1/apns/myapp/registration', { token: newApnsToken() }, headers);
    expectError(await register({}), 401);
    expectError(await register({ authorization: 'Bearer wrong' }), 401);
    expect((await register({ authorization: 'Bearer open-sesame' })).status).toBe(200);

    const query = new URL((await adminJson(copy.nodes[0], 'invite', 'family')).url).search;
    const phone = await copyApi.phone(standIns.apns, 'myapp', { query });
    expectError(await phone.ask('POST', '/subscription'), 401);
    expect((await phone.ask('POST', `/subscription${query}`)).status).toBe(200);
    expect((await phone.changeToken()).status).toBe(200);
    expect(await call(copy.nodes[0], 'Revoke', { name: 'family' })).toMatchObject({ removed: 1 });
    expectError(await phone.ask('GET'), 410, 103);
  });

  test('registering counts against --subscribe-rate', async () => {
    const path = '/v1/apns/myapp/registration?token=open-sesame';
    const answers = await inParallel(30, 10, () =>
      copyApi.ask('POST', path, { token: newApnsToken() }),
    );
    expectError(
      answers.find(({ status }) => status !== 200),
      429,
    );
  });
});
