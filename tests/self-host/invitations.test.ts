import { randomUUID } from 'node:crypto';
import { idOf, newToken } from '@belfry/protocol';
import { admin, adminJson } from '../support/belfry/admin.ts';
import { belfry } from '../support/belfry/command.ts';
import { call } from '../support/belfry/control.ts';
import { deploy, onEachTopology } from '../support/belfry/deployment.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { scanQrCode } from '../support/clients/qr-code.ts';
import { scratchFolder } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';

const subscribeToken = 'open-sesame-open-sesame';

/** As the command does it, without the start of a process. */
async function invite(node, name) {
  const token = newToken();
  await call(node, 'Invite', { name, id: idOf('invitation', token) });
  return token;
}

onEachTopology({ inviteOnly: true, subscribeToken, subscribeRate: 0 }, (deployment) => {
  let http, first, second, ingress;
  beforeAll(() => {
    http = new Http(deployment());
    [first, second] = deployment().connection;
    [ingress] = deployment().ingress;
  });

  const subscribe = (node, token, headers = {}) =>
    http.h2('POST', `${node.origin}/subscribe${token ? `?token=${token}` : ''}`, { headers });
  const greet = (node, token, hello = {}, path = '/') =>
    Socket.greet(deployment(), hello, { node, path: `${path}?token=${token}` });

  test('the printed URL and its QR code admit at every node, and only a hash is kept', async () => {
    const { code, stdout } = await admin(ingress, 'invite', 'Kitchen tablet');
    expect(code).toBe(0);
    const [url, token] = /https:\S+\?token=(\S+)/.exec(stdout);
    expect(url).toBe(`${first.origin}/?token=${token}`);
    expect(stdout).toContain(url.replace('https', 'wss'));
    expect(stdout).not.toContain('Warning');
    expect(scanQrCode(stdout)).toBe(url);

    expect(await (await greet(second, token)).register()).toMatchObject({ status: 200 });
    expect((await subscribe(second, token)).status).toBe(201);
    expect((await subscribe(first, '', { authorization: `Bearer ${token}` })).status).toBe(201);
    const { invitations } = await adminJson(first, 'invitations');
    expect(invitations).toMatchObject([{ name: 'Kitchen tablet', devices: 3, revoked: false }]);

    const rows = await deployment().sql('select * from belfry.invitations, belfry.sets');
    const logs = deployment().nodes.map((node) => node.log);
    expect(JSON.stringify([rows, logs])).not.toContain(token);
  });

  test('without an invitation, only the subscribe token admits', async () => {
    const stored = await deployment().sql('select count(*) from belfry.sets');
    expectProblem(await subscribe(first), 401, 'subscribe_token_required', /Give an invitation/);
    const guess = newToken();
    expectProblem(await subscribe(first, guess), 401, 'subscribe_token_required', /nor a valid/);
    expect(await (await greet(first, guess, { use_webpush: true })).register()).toMatchObject({
      status: 401,
    });
    const old = await greet(first, guess, {}, '/simplepush');
    old.send({ messageType: 'register', channelID: randomUUID() });
    expect((await old.closed()).code).toBe(4401);
    expect(await deployment().sql('select count(*) from belfry.sets')).toEqual(stored);

    expect((await subscribe(first, subscribeToken)).status).toBe(201);
  });

  test('revoking ends its devices on every node, with their receipts, and no others', async () => {
    const [leaving, staying] = [await invite(first, 'guest'), await invite(first, 'host')];
    const [phone, idle, other] = await Promise.all([
      greet(second, leaving),
      greet(second, leaving),
      greet(second, staying),
    ]);
    const old = await greet(second, leaving, {}, '/simplepush');
    const [{ pushEndpoint }, kept] = await Promise.all([phone.register(), other.register()]);
    const monitor = await eventMonitor(http, (await subscribe(first, leaving)).headers.location);
    const { receipts } = await http.send(pushEndpoint, 'unread', { prefer: 'respond-async' });
    const outcomes = await eventMonitor(http, receipts);

    const { stdout } = await admin(ingress, 'revoke', 'guest');
    expect(stdout).toBe('Revoked guest, and removed 3 devices.\n');
    expect(await idle.register()).toMatchObject({ status: 401 });
    expect((await subscribe(second, leaving)).status).toBe(401);
    expect([(await phone.closed()).code, (await old.closed()).code]).toEqual([4404, 4404]);
    expect((await monitor.ended()).status).toBe(404);
    expect(await outcomes.received(1)).toMatchObject([{ status: 410 }]);
    expect((await http.send(pushEndpoint)).status).toBe(404);

    await http.send(kept.pushEndpoint, 'still here');
    await other.notified(1);
    expect(other.texts).toEqual(['still here']);
  });

  test('no device outlives a revocation that it races', async () => {
    const token = await invite(first, 'crowd');
    let admitted = 0;
    const crowd = inParallel(8, 8, async () => {
      for (let tries = 0; tries < 2_000; tries++) {
        const { status } = await subscribe(second, token);
        if (status !== 201) return status;
        admitted++;
      }
    });
    await until(() => admitted > 150);
    let removed = 0;
    for (let step = {}; !step.done; removed += step.removed) {
      step = await call(first, 'Revoke', { name: 'crowd' });
    }
    expect(await crowd).toEqual(Array(8).fill(401));
    expect(removed).toBe(admitted);
    expect(await deployment().sql(`select from belfry.sets where invitation = 'crowd'`)).toEqual(
      [],
    );
  });

  test('a device belongs to the invitation that it last subscribed with', async () => {
    const [lost, fresh] = [await invite(first, 'lost'), await invite(first, 'fresh')];
    const before = await greet(first, lost);
    const { pushEndpoint } = await before.register();
    await (await greet(second, fresh, { uaid: before.uaid })).register();
    await (await greet(second, subscribeToken, { uaid: before.uaid })).register();
    expect(await call(first, 'Revoke', { name: 'lost' })).toEqual({ removed: 0, done: true });
    expect((await http.send(pushEndpoint)).status).toBe(201);
    expect(await call(first, 'Revoke', { name: 'fresh' })).toEqual({ removed: 1, done: true });
  });
});

describe('an open service', () => {
  let deployment, node;
  beforeAll(async () => {
    deployment = await deploy('single');
    [node] = deployment.nodes;
  });
  afterAll(() => deployment.stop());

  test('each mistake gets one line, and changes nothing', async () => {
    const name = `Zoë <b>'); --`;
    await invite(node, name);
    const mistakes = [
      [/has this name already/, 'invite', ` ${name.normalize('NFD')}`],
      [/1 to 64 characters/, 'invite', 'two\nlines'],
      [/no such invitation/, 'revoke', 'nobody'],
    ];
    for (const [cause, ...args] of mistakes) {
      const { code, stdout, stderr } = await admin(node, ...args);
      expect({ failed: code > 0, stdout }).toEqual({ failed: true, stdout: '' });
      expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(cause)]);
    }
    for (const bad of ['', 'x'.repeat(65), '\u202etxet', '\u001b[2J']) {
      await expect(invite(node, bad)).rejects.toThrow(/1 to 64 characters/);
    }
    expect((await call(node, 'Invitations')).invitations).toMatchObject([{ name }]);
  });

  test('an invitation names its devices, warns that it guards nothing, and is in a backup', async () => {
    const { webSocketUrl, warnings } = await adminJson(node, 'invite', 'phone');
    expect(warnings).toEqual([expect.stringMatching(/--invite-only/)]);
    const path = `/${new URL(webSocketUrl).search}`;
    await (await Socket.greet(deployment, {}, { path })).register();
    const stranger = await Socket.greet(deployment, {}, { path: '/?token=wrong' });
    expect(await stranger.register()).toMatchObject({ status: 200 });

    const file = `${scratchFolder()}/backup`;
    const dataDir = scratchFolder();
    await belfry(['export', '--data-dir', deployment.dataDir, file]);
    expect(await belfry(['import', '--data-dir', dataDir, file])).toMatchObject({ code: 0 });
    const restored = await deploy('single', { dataDir, inviteOnly: true, tls: 'off' });
    const register = async (options) =>
      (await Socket.greet(restored, { use_webpush: true }, options)).register();
    expect(await register({ path })).toMatchObject({ status: 200 });
    expect(await register({})).toMatchObject({ status: 401 });
    expect(await call(restored.nodes[0], 'Revoke', { name: 'phone' })).toMatchObject({
      removed: 2,
    });
    await restored.stop();
  });
});
