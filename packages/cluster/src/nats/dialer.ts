import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import { reasonOf } from '@belfry/protocol';
import {
  connect,
  credsAuthenticator,
  type ConnectionOptions,
  type NatsConnection,
} from '@nats-io/transport-node';

export interface NatsOptions {
  /** `nats://` or `tls://`, with `user:password@` or `token@` on any of them. */
  urls: readonly string[];
  name: string;
  /** The text of a `.creds` file. */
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

  constructor(read: () => NatsOptions) {
    this.#read = read;
  }

  /** Tries each server once. */
  async dial(): Promise<NatsConnection> {
    const options = this.#read();
    const listed = options.urls.map((url) => new URL(url));
    const servers = [...new Set([...listed.map(({ host }) => host), ...this.#discovered])];
    try {
      return await connect({ ...connectionOptions(options, listed, servers), servers });
    } catch (cause) {
      throw new Error(`Cannot use ${servers.join(' or ')}: ${reasonOf(cause)}`, { cause });
    }
  }

  /** Remembers the servers that a connection knows of now. */
  learnFrom(connection: NatsConnection): void {
    if (connection.info) this.#discovered = connection.info.connect_urls ?? [];
  }
}

function connectionOptions(
  { name, creds, ca, cert, key }: NatsOptions,
  listed: readonly URL[],
  servers: readonly string[],
): ConnectionOptions {
  const login = listed.find((server) => server.username);
  const user = login && decodeURIComponent(login.username);
  const secure = listed.some((server) => server.protocol === 'tls:') || Boolean(ca ?? cert);
  const tls = { ca, cert, key, checkServerIdentity: identityCheck(listed, servers) };
  return {
    name,
    ...(login?.password ? { user, pass: decodeURIComponent(login.password) } : { token: user }),
    ...(creds && { authenticator: credsAuthenticator(Buffer.from(creds)) }),
    ...(secure && { tls }),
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
