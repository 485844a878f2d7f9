import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { scratchFolder } from '../../../tests/support/scratch.ts';
import { flagOf, readSettings, unknownVariables, UsageError } from '../src/index.ts';
import { serveSchema } from '../src/schema.ts';

const read = (flags, environment = {}) => readSettings(serveSchema, flags, environment);

test('the defaults are the documented ones', () => {
  expect(read({})).toMatchObject({
    host: '127.0.0.1',
    port: 8443,
    adminPort: 9464,
    controlPort: 9465,
    maxBody: 8_192,
    maxTtl: 30 * 86_400,
    maxBacklog: 1_000,
    maxStored: 10_000_000,
    pushRate: 100,
    subscribeRate: 100,
    redeliverAfter: 60,
    drainSeconds: 30,
    requestTimeout: 10,
  });
});

test('a flag beats a variable, and an empty variable is not set', () => {
  const environment = { BELFRY_PORT: '1', BELFRY_ADMIN_PORT: '2', BELFRY_CONTROL_PORT: '' };
  expect(read({ port: '3' }, environment)).toMatchObject({
    port: 3,
    adminPort: 2,
    controlPort: 9465,
  });
});

test('lists, switches and origins are read as people write them', () => {
  expect(
    read(
      {},
      {
        BELFRY_NATS_URL: 'nats://a:4222, tls://u:p@b,',
        BELFRY_PROXY_PROTOCOL: 'Yes',
        BELFRY_PUBLIC_URL: ' HTTPS://Push.Example.org:443/\r',
        BELFRY_DATABASE_URL: 'postgresql://u:p@a:1,[::1]:2/belfry?sslmode=verify-full',
      },
    ),
  ).toMatchObject({
    natsUrl: ['nats://a:4222', 'tls://u:p@b'],
    proxyProtocol: true,
    publicUrl: 'https://push.example.org',
  });
});

test('a size is a number of bytes, or has a decimal or binary unit', () => {
  const sizeOf = (text) => read({ maxStoredBytes: text }).maxStoredBytes;
  expect(['70000', '500MB', '2GiB', '1.5 gb', '64Ki'].map(sizeOf)).toEqual([
    70_000,
    5e8,
    2 ** 31,
    1.5e9,
    65_536,
  ]);
  for (const text of ['100', '70000.5', '-1GB', '1e9', 'GB', '2 GiBs', '99999TB']) {
    expect(() => sizeOf(text)).toThrow('--max-stored-bytes must be');
  }
});

test('any text for any setting is a value, or an error in one line that names the setting', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.webUrl(), fc.double().map(String));
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(serveSchema)), text, (name, value) => {
      let outcome;
      try {
        outcome = read({ [name]: value })[name] === undefined ? 'lost' : `${flagOf(name)} must be`;
      } catch (error) {
        outcome = error instanceof UsageError && error.message;
      }
      expect(outcome).toMatch(new RegExp(`^${flagOf(name)} must be[^\\n]*$`));
    }),
    { numRuns: 1_000 },
  );
});

test.each([
  ['maxBody', '4095'],
  ['maxTtl', '30d'],
  ['port', '65536'],
  ['publicUrl', 'https://example.org/push?a'],
  ['publicUrl', 'example.org'],
  ['altSvc', 'h2=":1"\r\nx: y'],
])('%s refuses %j', (name, value) => {
  expect(() => read({ [name]: value })).toThrow(flagOf(name));
});

test('a secret is not echoed', () => {
  expect(() => read({ databaseUrl: 'mysql://u:hunter2@h' })).toThrow(
    /^(?!.*hunter2)--database-url/,
  );
});

test.each([
  ['a final newline', Buffer.from('secret\n')],
  ['a byte-order mark and CRLF', Buffer.from('\ufeffsecret\r\n')],
  ['UTF-16', Buffer.from('\ufeffsecret\r\n', 'utf16le')],
])('a secret is read from a file with %s', (_, bytes) => {
  const file = join(scratchFolder(), 'token');
  writeFileSync(file, bytes);
  expect(read({}, { BELFRY_CLUSTER_TOKEN_FILE: file }).clusterToken).toEqual(['secret']);
});

test('a secret file that is empty, missing or given twice stops the start', () => {
  const file = join(scratchFolder(), 'token');
  const environment = { BELFRY_SUBSCRIBE_TOKEN_FILE: file };
  expect(() => read({}, environment)).toThrow('Cannot read BELFRY_SUBSCRIBE_TOKEN_FILE');
  writeFileSync(file, '\n');
  expect(() => read({}, environment)).toThrow('BELFRY_SUBSCRIBE_TOKEN_FILE must be');
  expect(() => read({}, { ...environment, BELFRY_SUBSCRIBE_TOKEN: 'x' })).toThrow('not both');
});

test('only a variable that is no setting is called unknown', () => {
  const names = ['BELFRY_PORT', 'BELFRY_PROT', 'BELFRY_PORT_FILE', 'BELFRY_REDIS_URL_FILE', 'PATH'];
  const environment = Object.fromEntries(names.map((name) => [name, 'x']));
  expect(unknownVariables([serveSchema], environment)).toEqual(['BELFRY_PROT', 'BELFRY_PORT_FILE']);
});
