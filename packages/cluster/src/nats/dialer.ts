import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import { reasonOf, reasonWithCaRemedy } from '@belfry/protocol';
import {
  connect,
  credsAuthenticator,
  nkeyAuthenticator,
  type Authenticator,
  type ConnectionOptions,
  type NatsConnection,
} from '@nats-io/transport-node';

export interface NatsOptions {
  /** `nats://` or `tls://`, with `user:password@` or `token@` on any of them. */
  urls: readonly string[];
  name: string;
  /** The text of a `.creds` file, or of one with an nkey seed. */
  creds?: string;
  ca?: string;
  cert?: string;
  key?: string;
}

/**
 * Opens connections, each with the options of that moment, so that renewed credentials are used.
 * The client's own reconnecting would keep the first ones, and tell nobody why it fails.
 */
export class NatsDialer {
  readonly #read: () => NatsOptions;
  /** Servers that are not listed, and that the cluster has told of. */
  #discovered: string[] = [];
  /** Whether the servers wait for a TLS handshake before they greet. Only their silence tells. */
  #tlsFirst = false;

  constructor(read: () => NatsOptions) {
    this.#read = read;
  }

  /** Tries each server once. */
  async dial(): Promise<NatsConnection> {
    const options = this.#read();
    const listed = options.urls.map((url) => new URL(url));
    const servers = [...new Set([...listed.map(({ host }) => host), ...this.#discovered])];
    try {
      return await this.#connect({ ...connectionOptions(options, listed, servers), servers });
    } catch (cause) {
      const reason = reasonWithCaRemedy(cause, 'as --nats-ca');
      const mayNeedTls = isSilence(cause) && !isSecure(options, listed);
      const remedy = mayNeedTls ? '. If it expects TLS first, write its URL with tls://' : '';
      throw new Error(`Cannot use ${servers.join(' or ')}: ${reason}${remedy}`, { cause });
    }
  }

  async #connect(options: ConnectionOptions): Promise<NatsConnection> {
    const { tls } = options;
    if (!tls) return connect(options);
    const open = (handshakeFirst: boolean): Promise<NatsConnection> =>
      connect({ ...options, tls: { ...tls, handshakeFirst } });
    const usual = this.#tlsFirst;
    try {
      return await open(usual);
    } catch (error) {
      if (!usual && !isSilence(error)) throw error;
      const connection = await open(!usual).catch((other: unknown) => {
        throw usual ? error : other;
      });
      this.#tlsFirst = !usual;
      return connection;
    }
  }

  /** Remembers the servers that a connection knows of now. */
  learnFrom(connection: NatsConnection): void {
    if (connection.info) this.#discovered = connection.info.connect_urls ?? [];
  }
}

function isSilence(error: unknown): boolean {
  return /timeout/i.test(reasonOf(error));
}

function isSecure({ ca, cert }: NatsOptions, listed: readonly URL[]): boolean {
  return listed.some((server) => server.protocol === 'tls:') || Boolean(ca ?? cert);
}

function authenticatorOf(creds: string): Authenticator {
  if (creds.includes('JWT-')) return credsAuthenticator(Buffer.from(creds));
  const [seed] = /\bSU[A-Z2-7]{56}\b/.exec(creds) ?? [];
  if (seed) return nkeyAuthenticator(Buffer.from(seed));
  throw new Error('--nats-creds holds neither a JWT with its seed, nor the nkey seed of a user');
}

function connectionOptions(
  options: NatsOptions,
  listed: readonly URL[],
  servers: readonly string[],
): ConnectionOptions {
  const { name, creds, ca, cert, key } = options;
  const login = listed.find((server) => server.username);
  const user = login && decodeURIComponent(login.username);
  const tls = { ca, cert, key, checkServerIdentity: identityCheck(listed, servers) };
  return {
    name,
    ...(login?.password ? { user, pass: decodeURIComponent(login.password) } : { token: user }),
    ...(creds && { authenticator: authenticatorOf(creds) }),
    ...(isSecure(options, listed) && { tls }),
    reconnect: false,
    // By default a silent server takes 20 s for each try.
    timeout: 2_000,
    noAsyncTraces: true,
  };
}

/**
 * The client does not tell Node which address it dialled, and Node then expects a certificate for
 * "localhost". A server that is dialled by address must carry one of the listed hosts instead.
 */
function identityCheck(
  listed: readonly URL[],
  servers: readonly string[],
): typeof checkServerIdentity {
  const hosts = listed.map(({ hostname }) => hostname.replace(/^\[|\]$/g, ''));
  const names = servers.map((server) => server.replace(/:\d+$/, ''));
  return (name, certificate) => {
    const expected = names.includes(name) && !isIP(name) ? [name] : hosts;
    const failures = expected.map((host) => checkServerIdentity(host, certificate));
    return failures.includes(undefined) ? undefined : failures[0];
  };
}
