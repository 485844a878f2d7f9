import type pg from 'pg';
import { parseIntoClientConfig } from 'pg-connection-string';
import { takeTlsOptions } from './url-tls.ts';

/** One server of a database URL. */
export interface Server {
  /** Host and port, for messages; never the password. */
  address: string;
  /** Reads the files that the URL names, so that a new connection has renewed certificates. */
  config: () => pg.ClientConfig;
  requiresChannelBinding: boolean;
}

/** Reads a URL that may list several hosts, as libpq's do: `postgres://user@a:5432,b:5432/db`. */
export function serversOf(url: string): Server[] {
  const [, before = '', hosts = '', path = '', query = ''] =
    /^([^:]+:\/\/(?:[^/?]*@)?)([^/?]*)([^?]*)\??(.*)$/s.exec(url) ?? [];
  const options = new URLSearchParams(query);
  const { config: tlsConfig, requiresChannelBinding } = takeTlsOptions(options);
  return hosts.split(',').map((host) => {
    const plain = parseIntoClientConfig(`${before}${host}${path}?${options.toString()}`);
    const address = `${plain.host || 'localhost'}:${plain.port || 5432}`;
    return { address, config: () => ({ ...plain, ...tlsConfig() }), requiresChannelBinding };
  });
}
