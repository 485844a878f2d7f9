// `belfry admin app import`. The forms of a file are tested with their reader, in services/notify.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateVapidKeys } from '@belfry/client';
import { admin, adminJson } from '../support/belfry/admin.ts';
import { belfry } from '../support/belfry/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { deployNotify, Site, userPath } from './site.ts';

const pair = generateVapidKeys();
let deployment, service, site;
beforeAll(async () => {
  let nodes;
  ({ deployment, nodes, service } = await deployNotify());
  const flags = ['--vapid-keys', fileOf(pair.privateKey), '--site', 'https://old.example.org'];
  site = new Site(
    deployment,
    nodes[0],
    await adminJson(nodes[0], 'app', 'create', 'old', ...flags),
  );
});
afterAll(() => deployment.stop());

function fileOf(content) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

const subscribe = () => service.subscribe(pair.publicKey);
const rowOf = (user, { endpoint, keys } = subscribe()) => [user, endpoint, keys.p256dh, keys.auth];
const tableOf = (rows) => fileOf(['user_id,endpoint,p256dh,auth', ...rows].join('\n'));
const importing = (...args) => admin(site.node, 'app', 'import', 'old', ...args);

async function heldBy(user) {
  const { json } = await site.call('GET', userPath(user));
  return json.subscriptions?.length ?? 0;
}

test("a site's subscriber is reached with the key that it subscribed to", async () => {
  const subscription = subscribe();
  const plain = (key) => Buffer.from(key, 'base64url').toString('base64');
  const { endpoint, keys } = subscription;
  const row = { userId: 42, endpoint, publicKey: plain(keys.p256dh), authToken: plain(keys.auth) };
  expect(await importing(fileOf(JSON.stringify([row])))).toMatchObject({ code: 0 });
  await site.counted(await site.notify('42', { payload: 'As before' }), { sent: 1 });
  expect(service.takenFor(subscription)).toMatchObject([{ text: 'As before' }]);
  expect(service.violations).toEqual([]);
});

test('a dry run and a real one name each bad row, and a second run adds nothing', async () => {
  const [, endpoint, p256dh, auth] = rowOf('');
  const offCurve = Buffer.concat([Buffer.of(4), Buffer.alloc(64, 1)]).toString('base64');
  const file = tableOf([
    rowOf('ann'),
    ['bad', endpoint, offCurve, auth],
    ['bad', endpoint, p256dh, auth.slice(4)],
    ['bad', endpoint.replace('127.0.0.1', '127.0.0.2'), p256dh, auth],
    ['bad', 'javascript:alert(1)', p256dh, auth],
    rowOf('x'.repeat(129)),
    rowOf('NULL'),
    rowOf('ann'),
  ]);
  const faults = [
    /^Line 3: "keys.p256dh" must be .*P-256/,
    /^Line 4: "keys.auth" must be .*16 bytes/,
    /^Line 5: "endpoint" .*--outbound-allow/,
    /^Line 6: "endpoint" must be/,
    /^Line 7: "user" must be .*128/,
    /^Line 8: It has no user id/,
  ].map((pattern) => expect.stringMatching(pattern));
  async function expectRun(flags, ...summary) {
    const { code, stdout } = await importing(file, ...flags);
    expect([code, ...stdout.trimEnd().split('\n')]).toEqual([1, ...faults, ...summary]);
  }

  const dry = 'This was a dry run, and nothing was stored.';
  await expectRun(['--dry-run'], 'Checked 8 rows: 2 new, 0 known already, 6 refused.', dry);
  expect(await heldBy('ann')).toBe(0);
  await expectRun([], 'Read 8 rows: 2 new, 0 known already, 6 refused.');
  await expectRun([], 'Read 8 rows: 0 new, 2 known already, 6 refused.');
  expect([await heldBy('ann'), await heldBy('bad')]).toEqual([2, 0]);
});

test('it tells of an endpoint that changes its user, and of a user with too many', async () => {
  const shared = subscribe();
  const many = Array.from({ length: 51 }, () => rowOf('many'));
  const file = tableOf([rowOf('first', shared), rowOf('last', shared), ...many]);
  const { code, stdout, stderr } = await importing(file, '--json');
  expect([code, JSON.parse(stdout)]).toMatchObject([
    0,
    {
      ...{ rows: 53, added: 52, known: 0, moved: 1, refused: 0, displaced: 1 },
      remarks: [
        { line: 3, kind: 'moved' },
        { line: 54, kind: 'displaced' },
      ],
    },
  ]);
  expect(stderr).toMatch(/^Line 3: .*another user's.*\nLine 54: .*longest unseen/);
  expect(await Promise.all(['first', 'last', 'many'].map(heldBy))).toEqual([0, 1, 50]);
});

test('standard input that is cut short keeps its whole rows, and says where it stopped', async () => {
  const { endpoint, keys } = subscribe();
  const rows = Array.from({ length: 1_200 }, (_, n) => ({
    account: `piped ${n}`,
    subscription: { endpoint: `${endpoint}${n}`, keys },
  }));
  const flags = ['--control-url', site.node.control, '--user-column', 'account'];
  const input = JSON.stringify(rows).slice(0, -20);
  const { code, stderr } = await belfry(['admin', 'app', 'import', 'old', '-', ...flags], {
    input,
  });
  expect(code).toBe(1);
  expect(stderr).toMatch(/cut short.* stopped after line 1, item 1199,.* 1199 new/);
  expect([await heldBy('piped 1198'), await heldBy('piped 1199')]).toEqual([1, 0]);
});

test('a missing file, a folder and an unknown app are each named', async () => {
  const failure = (code, cause) => ({ code, stdout: '', stderr: expect.stringMatching(cause) });
  expect(
    await Promise.all([
      importing(join(scratchFolder(), 'none.csv')),
      importing(scratchFolder()),
      admin(site.node, 'app', 'import', 'other', tableOf([rowOf('ann')])),
    ]),
  ).toEqual([
    failure(2, /Cannot read .*none.csv/),
    failure(2, /Cannot read .*directory/),
    failure(1, /no such app/),
  ]);
});
