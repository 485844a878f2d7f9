import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Authority } from '../../../tests/support/servers/authority.ts';
import { Postgres } from '../../../tests/support/database/postgres.ts';
import { scratchFolder } from '../../../tests/support/scratch.ts';
import { connectToPrimary } from '../src/connection/session.ts';
import { serversOf } from '../src/connection/url.ts';

const authority = new Authority();
const client = authority.issue();
const files = {
  CA: authority.caPath,
  STRANGER: new Authority().caPath,
  CERT: client.cert,
  KEY: client.key,
  LOCKED: join(scratchFolder(), 'locked.key'),
};
let postgres;

// The server takes plain connections too, so that only Belfry can insist on TLS.
beforeAll(async () => {
  postgres = await Postgres.create();
  const { cert, key } = authority.issue('IP:127.0.0.1');
  for (const [name, path] of Object.entries({ 'server.crt': cert, 'server.key': key })) {
    copyFileSync(path, join(postgres.folder, name));
    chmodSync(join(postgres.folder, name), 0o600);
  }
  writeFileSync(join(postgres.folder, 'ca.crt'), readFileSync(files.CA));
  postgres.configure('ssl = on', "ssl_ca_file = 'ca.crt'");
  await postgres.start();
  const locking = ['-in', client.key, '-aes128', '-passout', 'pass:hunter2', '-out', files.LOCKED];
  execFileSync('openssl', ['pkey', ...locking]);
});

/** How a connection with these options ends up, as the server sees it. */
async function outcomeOf(options) {
  const query = options.replace(/(?<==)[A-Z]+(?=&|$)/g, (name) => files[name] ?? name);
  try {
    const { client } = await connectToPrimary(serversOf(`${postgres.url}?${query}`));
    const { rows } = await client.query('select * from pg_stat_ssl where pid = pg_backend_pid()');
    await client.end();
    return `${rows[0].version ?? 'plain'}${rows[0].client_dn ? ' with a certificate' : ''}`;
  } catch (error) {
    return `refused: ${error.message}`;
  }
}

const verified = 'sslmode=verify-full&sslrootcert=CA';
const unverifiable = /^refused: .*certificate/;

test.each([
  ['', /^plain$/],
  ['ssl=false', /^plain$/],
  ['ssl=0', /^plain$/],
  ['sslmode=disable', /^plain$/],
  ['ssl=true', unverifiable],
  ['ssl=require', unverifiable],
  ['ssl=verify-full', unverifiable],
  ['ssl=TRUE', unverifiable],
  ['requiressl=1', unverifiable],
  ['ssl=require&sslrootcert=CA', /^TLSv1\.3$/],
  ['ssl=no-verify', /^TLSv1\.3$/],
  ['ssl=no-verify&sslrootcert=STRANGER', /^TLSv1\.3$/],
  ['sslmode=no-verify', /^TLSv1\.3$/],
  ['sslmode=require', unverifiable],
  ['sslmode=require&uselibpqcompat=true', /^TLSv1\.3$/],
  ['ssl=require&uselibpqcompat=true', /^TLSv1\.3$/],
  ['sslmode=verify-ca&sslrootcert=STRANGER&uselibpqcompat=true', unverifiable],
  ['sslrootcert=system', unverifiable],
  [`${verified}&sslnegotiation=direct`, /^TLSv1\.3$/],
  [`${verified}&ssl_max_protocol_version=TLSv1.2`, /^TLSv1\.2$/],
  [`${verified}&ssl_min_protocol_version=TLSv1.3&ssl_max_protocol_version=TLSv1.2`, /^refused/],
  [`${verified}&sslcert=CERT&sslkey=KEY`, /^TLSv1\.3 with a certificate$/],
  [`${verified}&sslcert=CERT&sslkey=LOCKED&sslpassword=hunter2`, /^TLSv1\.3 with a certificate$/],
  [`${verified}&sslsni=1&sslcompression=0&gssencmode=disable&channel_binding=prefer`, /^TLS/],
  [`${verified}&channel_binding=require`, /^TLSv1\.3$/],
  ['channel_binding=require', /^refused: .*channel_binding/],
])('?%s gives %s', async (options, outcome) => {
  expect(await outcomeOf(options)).toMatch(outcome);
});

test.each([
  'ssl=sure',
  'sslmode=strict',
  'sslMode=require',
  'ssl-mode=REQUIRED',
  'useSSL=true',
  'tls=true',
  'sslcrldir=/tmp',
  'sslcertmode=require',
  'sslsni=0',
  'sslrootcert=/no/such/file',
  'sslcrl=/no/such/file',
  'ssl_min_protocol_version=SSLv3',
  'gssencmode=require',
  'require_auth=scram-sha-256',
  'requirepeer=postgres',
  'uselibpqcompat=sure',
])('?%s is refused by name', async (option) => {
  expect(await outcomeOf(option)).toMatch(new RegExp(`^refused: .*"${option.split('=')[0]}"`));
});

describe('PGSSLROOTCERT', () => {
  afterEach(() => delete process.env.PGSSLROOTCERT);

  test('is named as the remedy for a CA that is not trusted', async () => {
    expect(await outcomeOf('sslmode=require')).toMatch(/sslrootcert=FILE.*PGSSLROOTCERT$/);
    process.env.PGSSLROOTCERT = '/nowhere';
    expect(await outcomeOf('sslmode=require')).toMatch(/PGSSLROOTCERT, whose file cannot be read/);
    expect(await outcomeOf(verified)).toMatch(/^TLS/);
  });

  test('is trusted, unless the URL names another', async () => {
    process.env.PGSSLROOTCERT = files.CA;
    expect(await outcomeOf('sslmode=verify-full')).toMatch(/^TLS/);
    expect(await outcomeOf('sslmode=verify-ca&uselibpqcompat=true')).toMatch(/^TLS/);
    expect(await outcomeOf('sslmode=verify-full&sslrootcert=STRANGER')).toMatch(unverifiable);
  });
});
