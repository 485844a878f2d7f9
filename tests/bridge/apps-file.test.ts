import { generateKeyPairSync } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseApps } from '../../services/bridge/src/apps/schema.ts';
import { belfry, root } from '../support/belfry/command.ts';
import { exampleOf } from '../support/manual.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';
import { newApnsToken } from './apns-stand-in.ts';
import { appsFolder } from './deployed.ts';
import { newFcmToken } from './fcm-stand-in.ts';
import { followApps, handoverFor, writeAppsFile } from './provider-kit.ts';

const taken = { result: 'taken', whole: true };
const newToken = { apns: newApnsToken, fcm: newFcmToken };
const sendBy = (apps, name, app = 'myapp') =>
  apps.provider(app, name).send(handoverFor(newToken[name]()), 1);
const pemOf = (key, more = {}) => key.export({ type: 'pkcs8', format: 'pem', ...more });
let apple, google, files;

beforeAll(async () => {
  const made = await appsFolder();
  [apple, google, files] = [made.standIns.apns, made.standIns.fcm, made.files];
});
afterEach(() => [apple, google].forEach((standIn) => standIn.reset()));

/** The path of an apps file in a folder of its own, in which some files have another text. */
function pathWith(changes = {}, folder = scratchFolder()) {
  for (const [name, text] of Object.entries({ ...files, ...changes })) {
    writeFileSync(join(folder, name), text);
  }
  return join(folder, 'apps.json');
}

function withFields(name, changes) {
  const { myapp } = JSON.parse(files['apps.json']);
  return { 'apps.json': JSON.stringify({ myapp: { [name]: { ...myapp[name], ...changes } } }) };
}
const withAccount = (changes) => ({
  'account.json': JSON.stringify({ ...JSON.parse(files['account.json']), ...changes }),
});

function expectNoKeyIn(text) {
  const keys = [files['key.p8'], JSON.parse(files['account.json']).private_key];
  const pieces = keys.flatMap((pem) => pem.match(/[\w+/]{16}/g));
  expect(pieces.filter((piece) => text.includes(piece))).toEqual([]);
}

describe('a mistake is named, and no key is shown', () => {
  function expectMistake(changes, sentence) {
    const path = pathWith(changes);
    let message = 'It opened.';
    try {
      followApps(path);
    } catch (error) {
      ({ message } = error);
    }
    expect(message).toContain(`--bridge-apps ${path}: `);
    expect(message).toContain(sentence);
    expectNoKeyIn(message);
  }

  test.each([
    ['', 'the file is empty'],
    ['{}', 'the file must name an app'],
    ['[1]', 'the file must name an app'],
    ['{\n  "a": {}\n  "b": {}\n}', 'the file is not valid JSON at line 3, column 3'],
    ['{"myapp": {}}', 'myapp must have apns, fcm or both'],
    ['{"myapp": null}', 'myapp must be an object'],
    ['{"myapp": {"gcm": {}}}', 'myapp.gcm is not a known field (there are apns, fcm)'],
    ['{"my/app": {}}', '"my/app" cannot be an app id'],
    ['{"__proto__": {}}', '__proto__ cannot be an app id'],
    ['{"myapp": {}, "myapp": {}}', 'myapp is given twice'],
    ['{"apns": {"keyId": "KEY1234567"}}', 'apns.keyId is not a known field'],
  ])('in the file %j', (text, sentence) => expectMistake({ 'apps.json': text }, sentence));

  test.each([
    ['apns', { keyId: undefined }, 'keyId is missing'],
    ['apns', { keyId: 'short' }, "keyId must be the key's id"],
    ['apns', { teamId: 1234567890 }, "teamId must be the team's id"],
    ['apns', { topic: 'a\r\nb: c' }, "topic must be the app's bundle id"],
    ['apns', { keyfile: 'key.p8' }, 'keyfile is not a known field'],
    ['apns', { keyFile: 'absent.p8' }, 'keyFile: '],
    ['apns', { keyFile: 'account.json' }, "keyFile must be Apple's .p8 file"],
    ['apns', { sandbox: 'false' }, 'sandbox must be true or false'],
    ['apns', { sandbox: true }, 'sandbox cannot go with url'],
    ['apns', { background: true, sound: 'default' }, 'sound cannot go with background'],
    ['apns', { alert: {} }, 'alert must have a text'],
    ['apns', { alert: { body: 'é'.repeat(129) } }, 'alert.body must be a text of 1 to 256 bytes'],
    ['apns', { url: 'http://proxy.invalid' }, 'url must be an https: URL'],
    ['apns', { caFile: 'key.p8' }, 'caFile holds no certificate'],
    ['fcm', { url: 'localhost:8080' }, 'url must be an https: URL'],
    ['fcm', { url: '' }, 'url must be an https: URL'],
    ['fcm', { projectId: '../other' }, 'projectId must be the id of a Firebase project'],
    ['fcm', { serviceAccountFile: 'key.p8' }, 'serviceAccountFile is not valid JSON at line 1'],
    ['fcm', { serviceAccountFile: '.' }, 'serviceAccountFile: '],
  ])('in %s with %j', (name, changes, sentence) => {
    expectMistake(withFields(name, changes), `myapp.${name}.${sentence}`);
  });

  test('in a key that stands in the place of its path', () => {
    const bare = files['key.p8'].replace(/-----.*|\n/g, '');
    for (const keyFile of [files['key.p8'], bare, btoa(files['key.p8'])]) {
      expectMistake(withFields('apns', { keyFile }), 'myapp.apns.keyFile');
    }
    for (const serviceAccountFile of [files['account.json'], JSON.parse(files['account.json'])]) {
      expectMistake(withFields('fcm', { serviceAccountFile }), "must be a file's path");
    }
    expectMistake({ 'apps.json': files['account.json'] }, 'type must be an object');
  });

  test("in Apple's key", () => {
    const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-384' });
    const holdings = {
      'a key of another kind (ec secp384r1)': pemOf(privateKey),
      'a key with a passphrase': pemOf(privateKey, { cipher: 'aes-128-cbc', passphrase: 'word' }),
      'a public key': pemOf(publicKey, { type: 'spki' }),
      'a certificate': files['ca.pem'],
      'a key that is damaged or cut short': files['key.p8'].slice(0, 150),
      'no private key in PEM': 'ABC123DEFG',
    };
    for (const [held, text] of Object.entries(holdings)) {
      expectMistake(
        { 'key.p8': text },
        `myapp.apns.keyFile must be Apple's .p8 file, a P-256 key, but holds ${held}`,
      );
    }
  });

  test('in the service account', () => {
    const field = 'myapp.fcm.serviceAccountFile';
    for (const name of ['client_email', 'private_key', 'project_id', 'token_uri']) {
      expectMistake(withAccount({ [name]: undefined }), `${field}: ${name} is missing`);
    }
    expectMistake(
      withAccount({ token_uri: 'http://token.invalid' }),
      `${field}: token_uri must be`,
    );
    expectMistake(
      withAccount({ private_key: files['key.p8'] }),
      `${field}: private_key must be an RSA`,
    );
    expectMistake({ 'account.json': '{"project_info":{}}' }, 'google-services.json is not one');
    const cut = files['account.json'].slice(0, 900);
    expectMistake({ 'account.json': cut }, `${field} is not valid JSON`);
  });

  test('and it stops the start', async () => {
    const path = pathWith(withFields('apns', { teamId: '' }));
    const { code, stderr } = await belfry([
      'serve',
      '--bridge-apps',
      path,
      '--data-dir',
      scratchFolder(),
    ]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('myapp.apns.teamId must be')]);
  });
});

test.each([
  ['a byte order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['indented lines', (text) => `\n${text.replace(/^/gm, '  ')}\n`],
  ['line breaks in the place of \\n', (text) => text.replaceAll('\\n', '\n')],
  ['comments and trailing commas', (text) => text.replace(/\}$/, ', // the last\n} /* end */')],
])('files may have %s', async (_, change) => {
  const changed = Object.entries(files).map(([name, text]) => [name, change(text)]);
  const { apps } = followApps(pathWith(Object.fromEntries(changed)));
  expect([await sendBy(apps, 'apns'), await sendBy(apps, 'fcm')]).toEqual([taken, taken]);
});

describe('a change', () => {
  const kidOf = ({ jwt }) => JSON.parse(Buffer.from(jwt.split('.')[0], 'base64url')).kid;

  test('of a volume, as Kubernetes swaps it, is taken up unasked and is logged without keys', async () => {
    const folder = scratchFolder();
    const publish = (version, changes) => {
      mkdirSync(join(folder, version));
      pathWith(changes, join(folder, version));
      symlinkSync(version, join(folder, '..next'));
      renameSync(join(folder, '..next'), join(folder, '..data'));
    };
    publish('..1', {});
    for (const name of Object.keys(files)) symlinkSync(`..data/${name}`, join(folder, name));
    const { apps, changes, lines } = followApps(join(folder, 'apps.json'));
    await Promise.all([sendBy(apps, 'apns'), sendBy(apps, 'fcm')]);

    const [key, account] = [apple.newKey(), google.newKey()];
    publish('..2', {
      'apps.json': files['apps.json'].replace(apple.fields.keyId, key.keyId),
      'key.p8': readFileSync(key.keyFile),
      'account.json': readFileSync(account.serviceAccountFile),
    });
    await until(() => changes.length === 2);
    await Promise.all([sendBy(apps, 'apns'), sendBy(apps, 'fcm')]);
    expect(apple.taken.map(kidOf)).toEqual([apple.fields.keyId, key.keyId]);
    // APNs ties a connection to the first key that it sees.
    expect(apple.taken[1].connection).not.toBe(apple.taken[0].connection);
    expect(google.taken[1].keyId).toBe(account.keyId);
    expect(lines).toMatchObject([{ provider: 'apns' }, { provider: 'fcm' }]);
    expect(JSON.stringify(lines)).not.toMatch(/[\w+/]{40}/);
  });

  test('lets a send in progress finish, and then closes its connection', async () => {
    const path = pathWith();
    const { apps, changes } = followApps(path);
    const provider = apps.provider('myapp', 'apns');
    const before = apple.connections;
    apple.hang({ times: 1 });
    const inProgress = sendBy(apps, 'apns');
    await until(() => apple.held === 1);
    writeFileSync(path, files['apps.json'].replace('"keyId"', '"sound":"new","keyId"'));
    apps.reload();
    expect(changes).toEqual([{ app: 'myapp', provider: 'apns' }]);
    expect(apps.provider('myapp', 'apns')).toBe(provider);
    expect(await sendBy(apps, 'apns')).toEqual(taken);
    apple.release();
    expect(await inProgress).toEqual(taken);
    expect(apple.taken.map(({ aps }) => aps.sound)).toEqual(['new', undefined]);
    await until(() => apple.connections === before + 1);
  });

  test('that is broken keeps the last good version, holds up no other, and is told once', async () => {
    const path = pathWith();
    const beside = (name) => join(path, '..', name);
    const { apps, changes, lines, tasks } = followApps(path);
    writeFileSync(beside('key.p8'), files['key.p8'].slice(0, 150));
    copyFileSync(google.newKey().serviceAccountFile, beside('account.json'));
    apps.reload();
    apps.reload();
    expect(changes).toEqual([{ app: 'myapp', provider: 'fcm' }]);
    expect(tasks.failing).toEqual({ 'reload --bridge-apps': true });
    expect(lines.flatMap(({ reason = [] }) => reason)).toEqual([
      expect.stringContaining('myapp.apns.keyFile'),
    ]);
    rmSync(path);
    apps.reload();
    expect(await sendBy(apps, 'apns')).toEqual(taken);
    expectNoKeyIn(JSON.stringify(lines));

    pathWith({}, beside('.'));
    apps.reload();
    expect(tasks.failing).toEqual({ 'reload --bridge-apps': false });
  });

  test('adds and removes apps, but removes none while the file has a mistake', async () => {
    const path = writeAppsFile({ old: { apns: apple.fields } });
    const { apps } = followApps(path);
    writeAppsFile({ renamed: { apns: { ...apple.fields, keyFile: 'absent' } } }, path);
    apps.reload();
    expect(apps.list()).toEqual([{ app: 'old', provider: 'apns' }]);
    writeAppsFile({ renamed: { apns: apple.fields } }, path);
    apps.reload();
    expect(apps.list()).toEqual([{ app: 'renamed', provider: 'apns' }]);
    expect(await sendBy(apps, 'apns', 'renamed')).toEqual(taken);
  });
});

describe('the manual', () => {
  test('has an example with no mistake', () => {
    const entries = parseApps(exampleOf('bridge-providers.md', 'keyFile'));
    expect(entries.map(({ provider }) => provider)).toEqual(['apns', 'fcm', 'apns']);
  });

  test.each(['apns', 'fcm'])('lists the fields of %s', (name) => {
    const page = readFileSync(join(root, 'docs/reference/bridge-providers.md'), 'utf8');
    const table = page.split(`### \`${name}\``)[1].split('\n#')[0];
    const listed = [...table.matchAll(/^\| `(\w+)`/gm)].map(([, field]) => field);
    expect(() => parseApps(`{"a": {"${name}": {"b": 1}}}`)).toThrow(
      `(there are ${listed.join(', ')})`,
    );
  });
});
