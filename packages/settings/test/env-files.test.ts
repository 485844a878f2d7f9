// What `docker run --env-file`, units and editors leave in a variable.
import { mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, relative } from 'node:path';
import { scratchFolder } from '../../../tests/support/scratch.ts';
import { mendNames, readSettings, serveSchema, unknownVariables } from '../src/index.ts';

function read(given, flags = {}) {
  const [environment, warnings] = [{ ...given }, []];
  const warn = (sentence) => warnings.push(sentence);
  mendNames(environment, warn);
  return { ...readSettings(serveSchema, flags, environment, warn), warnings };
}

test.each([
  ['"/var/lib/belfry"', '/var/lib/belfry'],
  ["'/var/lib/my belfry'\r", '/var/lib/my belfry'],
  ['“/var/lib/belfry”', '/var/lib/belfry'],
  ['~/belfry', join(homedir(), 'belfry')],
  ['"${HOME}/belfry"', join(homedir(), 'belfry')],
  ['/srv/belfry #2', '/srv/belfry #2'],
])('the data folder %j is %j', (given, dataDir) => {
  expect(read({ BELFRY_DATA_DIR: given })).toMatchObject({ dataDir, warnings: [] });
  expect(read({}, { dataDir: given })).toMatchObject({ dataDir });
});

test.each([
  ['~root/belfry', /nothing has expanded/],
  ['$STATE_DIRECTORY', /nothing has expanded/],
  ['/var/lib/belfry # the data', /has a comment/],
  ['"/var/lib/belfry', /stray quotation mark/],
  ['/var/lib/belfry\rBELFRY_INVITE_ONLY=true', /has the line of BELFRY_INVITE_ONLY/],
])('the data folder %j is refused', (given, cause) => {
  expect(() => read({ BELFRY_DATA_DIR: given })).toThrow(cause);
});

test('a folder that was made under a misread name stays in use, with a warning', () => {
  const folder = join(scratchFolder(), 'data # old');
  mkdirSync(folder);
  expect(read({ BELFRY_DATA_DIR: relative('.', folder) })).toMatchObject({
    dataDir: folder,
    warnings: [expect.stringContaining('exists and is used')],
  });
});

test('quotation marks around any kind of value are dropped, and an empty pair is not set', () => {
  expect(
    read({
      BELFRY_DATABASE_URL: '"postgres://u:p@db/belfry"',
      BELFRY_PORT: "'443'",
      BELFRY_ADMIN_PORT: '""',
      BELFRY_INVITE_ONLY: '"true"',
      BELFRY_GATEWAY_TOKEN: '"a:one,b:two"',
      BELFRY_CLUSTER_TOKEN: '"new old"',
    }),
  ).toMatchObject({
    databaseUrl: 'postgres://u:p@db/belfry',
    port: 443,
    adminPort: 9464,
    inviteOnly: true,
    gatewayToken: [{ name: 'a' }, { secret: 'two' }],
    clusterToken: ['new', 'old'],
  });
});

test('the path of a secret may end in a carriage return, or be quoted', () => {
  const file = join(scratchFolder(), 'token');
  writeFileSync(file, 'sesame\r\n');
  for (const path of [`${file}\r`, `"${file}"`]) {
    expect(read({ BELFRY_SUBSCRIBE_TOKEN_FILE: path }).subscribeToken).toBe('sesame');
  }
});

test('a secret that is refused is not shown, but its fault is', () => {
  expect(() => read({ BELFRY_DATABASE_URL: '"postgres://u:hunter2@db/belfry' })).toThrow(
    /^(?!.*hunter2).*stray quotation mark/,
  );
});

test.each(['\uFEFF', '\n', ' ', '\r\n\t', '\u200B', 'ï»¿', 'export '])(
  '%j before a name leaves the service private',
  (before) => {
    const names = [`${before}BELFRY_INVITE_ONLY`, `${before}BELFRY_SUBSCRIBE_TOKEN `];
    const settings = read({ [names[0]]: 'true', [names[1]]: 'sesame' });
    expect(settings).toMatchObject({ inviteOnly: true, subscribeToken: 'sesame' });
    expect(settings.warnings).toHaveLength(2);
  },
);

test.each(['SUBSCRIBE_TOKEN', 'SUBSCRIBE_TOKEN_FILE', 'INVITE_ONLY', 'CLUSTER_TOKEN'])(
  'an empty BELFRY_%s starts, with a warning',
  (name) => {
    const { warnings } = read({ [`BELFRY_${name}`]: '' });
    expect(warnings).toEqual([expect.stringContaining(`BELFRY_${name} is empty`)]);
  },
);

test('a name in the wrong case, or with dashes, is called unknown', () => {
  const names = ['belfry_invite_only', 'BELFRY-INVITE-ONLY'];
  const environment = Object.fromEntries([...names, 'BELFRYX'].map((name) => [name, 'true']));
  expect(unknownVariables([serveSchema], environment)).toEqual(names);
});

test.each(['redis', 'valkey', 'valkeys'])(
  'a %s URL may have a bare percent sign in its password',
  (scheme) => {
    const { redisUrl } = read({ BELFRY_REDIS_URL: `${scheme}://:Hen%queif5@cache:6379` });
    expect(decodeURIComponent(new URL(redisUrl).password)).toBe('Hen%queif5');
  },
);
