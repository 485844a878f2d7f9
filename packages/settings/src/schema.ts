import { acmeSettings } from './acme.ts';
import { bridge } from './bridge.ts';
import { cluster } from './cluster.ts';
import { consoleSettings } from './console.ts';
import { davPush } from './dav-push.ts';
import { limits, senders } from './limits.ts';
import { notify } from './notify.ts';
import type { Schema, Values } from './setting.ts';
import * as v from './values.ts';

const addresses = {
  host: {
    value: v.host,
    default: '127.0.0.1',
    help: 'The address that the services listen on; with --domain, every address',
  },
  port: {
    value: v.port,
    default: '8443',
    help: 'Their port, for HTTP/1.1, HTTP/2 and WebSocket; with --domain, 443',
  },
  publicUrl: {
    value: v.baseUrl,
    otherwise: 'https://<domain>:<port>, or with no --domain https://localhost:<port>',
    help: 'Where clients reach Belfry, with or without a path; all URLs that it gives out start with this',
  },
  ingressUrl: {
    value: v.baseUrl,
    otherwise: 'the public URL',
    help: 'Where senders reach ingress',
  },
  connectionUrl: {
    value: v.baseUrl,
    otherwise: 'the public URL',
    help: 'Where devices reach the connection service',
  },
  receiptUrl: {
    value: v.baseUrl,
    otherwise: 'the public URL',
    help: 'Where senders reach the receipt service',
  },
  adminHost: { value: v.host, default: '127.0.0.1', help: 'The address of the admin port' },
  adminPort: {
    value: v.port,
    default: '9464',
    help: 'The admin port: health, metrics and console',
  },
  ...consoleSettings,
} satisfies Schema;

const transport = {
  ...acmeSettings,
  tls: {
    value: v.choice('on', 'off'),
    default: 'on',
    help: 'Off is for a balancer that ends TLS: HTTP/1.1 and h2c on the one port',
  },
  tlsCert: {
    value: v.path,
    otherwise: 'one for localhost, with its CA at <data-dir>/tls/ca.pem',
    help: 'The certificate chain, in PEM; reloaded when it changes',
  },
  tlsKey: { value: v.path, help: 'Its private key, in PEM' },
  proxyProtocol: {
    value: v.toggle,
    default: 'false',
    help: 'Require a PROXY protocol header, version 1 or 2, on every connection',
  },
  trustedProxy: {
    value: v.listOf(v.network),
    otherwise: 'loopback for the PROXY protocol, and nobody for X-Forwarded-For',
    help: 'Proxies whose word on the address of a client is believed',
  },
} satisfies Schema;

const backEnds = {
  dataDir: {
    value: v.path,
    otherwise: "the platform's state folder",
    help: 'Where the embedded database and the certificates are kept',
  },
  postgresDir: {
    value: v.path,
    otherwise: "Debian's if it is installed, or else the packaged one",
    help: 'The folder of an installed PostgreSQL 18 that runs the embedded database',
  },
  databaseUrl: {
    value: v.serviceUrl(['postgres', 'postgresql'], 'postgres://user:password@host:5432/belfry'),
    secret: true,
    otherwise: 'a PostgreSQL started inside the data folder',
    help: 'PostgreSQL 14 or later; of several comma-separated hosts, the primary is used',
  },
  natsUrl: {
    value: v.listOf(v.serviceUrl(['nats', 'tls'], 'nats://user:password@host:4222')),
    secret: true,
    otherwise: 'a stand-in, for one process alone',
    help: 'NATS servers, as nats:// or tls://',
  },
  natsCreds: { value: v.path, help: 'A NATS credentials file, or a file with an nkey seed' },
  natsCa: { value: v.path, help: 'The CA of the NATS servers, in PEM' },
  natsCert: { value: v.path, help: 'A client certificate for NATS, in PEM' },
  natsKey: { value: v.path, help: 'Its private key, in PEM' },
  redisUrl: {
    value: v.serviceUrl(
      ['redis', 'rediss', 'valkey', 'valkeys'].flatMap((scheme) => [scheme, `${scheme}+sentinel`]),
      'redis://:password@host:6379',
    ),
    secret: true,
    otherwise: 'a stand-in, for one process alone',
    help: 'Redis or Valkey, as redis://, rediss://, valkey://, valkeys:// or redis+sentinel://host,host/name',
  },
  redisCa: { value: v.path, help: 'The CA of a rediss:// server, in PEM' },
} satisfies Schema;

const times = {
  redeliverAfter: {
    value: v.decimal(0.1, 86_400, 'seconds'),
    default: '60',
    help: "How long an unacknowledged message waits before it is sent again; after five resends a Web Push message's wait doubles, up to an hour",
  },
  requestTimeout: {
    value: v.decimal(0.1, 3_600, 'seconds'),
    default: '10',
    help: "The time allowed for each of a handshake, a request's headers, its body, and a WebSocket hello",
  },
  pingInterval: {
    value: v.decimal(0.1, 86_400, 'seconds'),
    otherwise: '120, or 45 with --tls off, --proxy-protocol or --trusted-proxy',
    help: 'The time between pings; a connection that leaves one unanswered until the next is closed',
  },
} satisfies Schema;

const broadcasts = {
  broadcastSource: {
    value: v.httpUrl,
    secret: true,
    otherwise: 'none, and nothing is polled',
    help: 'Where one node asks every 30 seconds for the versions that Firefox is told of',
  },
} satisfies Schema;

const logs = {
  logLevel: {
    value: v.choice('debug', 'info', 'warn', 'error'),
    default: 'info',
    help: 'The least that is logged',
  },
  logFormat: {
    value: v.choice('json', 'text'),
    otherwise: 'text on a terminal, else json',
    help: 'The form of log lines',
  },
} satisfies Schema;

/** The settings of `belfry serve`, as `--help` and the reference page group them. */
export const settingGroups = {
  Addresses: addresses,
  'TLS and proxies': transport,
  'Back ends': backEnds,
  Limits: limits,
  Senders: senders,
  Times: times,
  Notify: notify,
  'DAV-Push': davPush,
  Bridge: bridge,
  Broadcasts: broadcasts,
  Cluster: cluster,
  Logs: logs,
};

export const serveSchema = {
  ...addresses,
  ...transport,
  ...backEnds,
  ...limits,
  ...senders,
  ...times,
  ...notify,
  ...davPush,
  ...bridge,
  ...broadcasts,
  ...cluster,
  ...logs,
};

export type Settings = Values<typeof serveSchema>;
