import { accessSync, constants, readFileSync } from 'node:fs';
import { rootCertificates, type ConnectionOptions, type SecureVersion } from 'node:tls';
import { quoted, reasonOf, reasonWithCaRemedy } from '@belfry/protocol';
import { rereading } from '@belfry/tasks';
import type pg from 'pg';

/*
 * The library's parser drops most of these options without a word, and a dropped one may mean plain
 * text. So each is read here: it is honoured, or it stops the start. Modes mean what they do to
 * `pg`, which checks the certificate in full unless it is told `uselibpqcompat=true`.
 */

const modes = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];
const [yes, no] = [
  ['true', '1', 'on', 'yes'],
  ['false', '0', 'off', 'no'],
];
const versions = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'];

/** The values that each option may have; null for any. */
const allowed: Record<string, readonly string[] | null> = {
  ssl: [...yes, ...no, ...modes],
  sslmode: modes,
  requiressl: ['0', '1'],
  uselibpqcompat: ['true', 'false'],
  sslrootcert: null,
  sslcert: null,
  sslkey: null,
  sslpassword: null,
  sslcrl: null,
  sslnegotiation: ['postgres', 'direct'],
  ssl_min_protocol_version: versions,
  ssl_max_protocol_version: versions,
  channel_binding: ['disable', 'prefer', 'require'],
  // Only the values that ask for what is done anyway.
  sslsni: ['1'],
  sslcompression: ['0'],
  sslcertmode: ['allow'],
  gssencmode: ['disable', 'prefer'],
};
/** Any other option with such a name is libpq's and not supported, or another driver's. */
const aboutSecurity = /ssl|tls|^require_?(auth|peer)$|channel_?binding/i;

type Given = Partial<Record<string, string>>;

interface UrlTls {
  config: () => pg.ClientConfig;
  requiresChannelBinding: boolean;
}

/** Removes the options of TLS from those of a database URL, and returns what they ask for. */
export function takeTlsOptions(options: URLSearchParams): UrlTls {
  const given: Given = {};
  for (const [name, value] of [...options]) {
    if (!Object.hasOwn(allowed, name) && !aboutSecurity.test(name)) continue;
    options.delete(name);
    if (value !== '') given[name] = checked(name, value);
  }
  const mode = modeOf(given);
  const inherited = inheritedFiles(given);
  const binding = given.channel_binding ?? 'disable';
  const read = (): pg.ClientConfig => ({
    ssl: mode !== 'disable' && {
      ...filesOf(given, inherited),
      ...checksOf(mode, { ...inherited, ...given }),
    },
    enableChannelBinding: binding !== 'disable',
    ...(given.sslnegotiation && { sslnegotiation: given.sslnegotiation as 'postgres' | 'direct' }),
  });
  const config = rereading(read);
  return { config, requiresChannelBinding: binding === 'require' };
}

function checked(name: string, value: string): string {
  const values = Object.hasOwn(allowed, name) ? allowed[name] : undefined;
  if (values === undefined) {
    throw refusal(name, 'is not supported. Ask for TLS with sslmode and sslrootcert');
  }
  if (values === null) return value;
  const known = values.find((one) => one.toLowerCase() === value.toLowerCase());
  if (known) return known;
  throw refusal(name, `must be one of ${values.join(', ')}, not ${quoted(value)}`);
}

function modeOf(given: Given): string {
  const { ssl, sslmode, requiressl } = given;
  if (sslmode) return sslmode;
  if (ssl && modes.includes(ssl)) return ssl;
  if (requiressl === '1') return 'require';
  if (given.sslrootcert ?? given.sslcert ?? given.sslkey) return 'verify-full';
  if (ssl) return yes.includes(ssl) ? 'verify-full' : 'disable';
  if (given.sslnegotiation === 'direct') return 'verify-full';
  const inherited = process.env.PGSSLMODE;
  if (inherited && inherited !== 'allow' && modes.includes(inherited)) return inherited;
  const inVain = ['sslcrl', 'sslpassword', 'ssl_min_protocol_version', 'ssl_max_protocol_version'];
  const idle = inVain.find((name) => given[name]);
  if (idle) throw refusal(idle, 'has no effect without sslmode');
  return 'disable';
}

/** What libpq's variables name, and the URL does not. They may be meant for `psql` alone. */
function inheritedFiles(given: Given): Given {
  const { PGSSLROOTCERT: sslrootcert, PGSSLCERT: sslcert, PGSSLKEY: sslkey } = process.env;
  return {
    ...(!given.sslrootcert && canRead(sslrootcert) && { sslrootcert }),
    ...(!given.sslcert &&
      !given.sslkey &&
      canRead(sslcert) &&
      canRead(sslkey) && { sslcert, sslkey }),
  };
}

function extraRoots(): string[] {
  const path = process.env.NODE_EXTRA_CA_CERTS;
  return path && canRead(path) ? [readFileSync(path, 'utf8')] : [];
}

function canRead(path = ''): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** Why a connection failed, with the remedy if that lies in these options. */
export function reasonWithTlsRemedy(error: unknown): string {
  const { PGSSLROOTCERT: path } = process.env;
  const variable =
    path && !canRead(path) ? 'PGSSLROOTCERT, whose file cannot be read' : 'PGSSLROOTCERT';
  const reason = reasonWithCaRemedy(error, `as ?sslrootcert=FILE in the URL, or in ${variable}`);
  const needsTls = /no encryption|SSL off|(SSL|TLS)( connection)?( is)? required|is insecure/;
  return needsTls.test(reason)
    ? `${reason}. If it needs TLS, add ?sslmode=verify-full to the URL`
    : reason;
}

function filesOf(given: Given, inherited: Given): ConnectionOptions {
  const read = (name: string): string | undefined => {
    const path = given[name] ?? inherited[name];
    try {
      return path && readFileSync(path, 'utf8');
    } catch (error) {
      throw refusal(name, `names a file that cannot be read: ${reasonOf(error)}`);
    }
  };
  const ca = given.sslrootcert === 'system' ? undefined : read('sslrootcert');
  return {
    // The variable may be about another server, so it takes no trust away.
    ca: ca && inherited.sslrootcert ? [...rootCertificates, ...extraRoots(), ca] : ca,
    cert: read('sslcert'),
    key: read('sslkey'),
    // Node takes only the first list of a text.
    crl: read('sslcrl')?.split(/(?<=-----END X509 CRL-----)\s*(?=-)/),
    passphrase: given.sslpassword,
  };
}

function checksOf(mode: string, given: Given): ConnectionOptions {
  const limits = {
    minVersion: given.ssl_min_protocol_version as SecureVersion | undefined,
    maxVersion: given.ssl_max_protocol_version as SecureVersion | undefined,
  };
  const unchecked = { ...limits, rejectUnauthorized: false };
  if (mode === 'no-verify') return unchecked;
  const asLibpq = given.uselibpqcompat === 'true' && given.sslrootcert !== 'system';
  if (!asLibpq || mode === 'verify-full') return limits;
  if (mode === 'allow' || mode === 'prefer') return unchecked;
  if (given.sslrootcert) return { ...limits, checkServerIdentity: () => undefined };
  if (mode === 'require') return unchecked;
  throw refusal('sslrootcert', 'is needed for sslmode=verify-ca');
}

function refusal(name: string, complaint: string): Error {
  return new Error(`The option ${quoted(name)} of the database URL ${complaint}.`);
}
