import { isIP } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { RedisHealth } from './redis-health.ts';

export type WatchedRedis = Redis & {
  health: RedisHealth;
  /** As when its password has changed. Throws, and keeps the old one, unless the new URL works. */
  useUrl: (url: string) => Promise<void>;
};

interface RedisSettings {
  /** `redis[s]://…`, or `redis[s]+sentinel://[user:password@]host:port,…/name[/db]`, or the same with `valkey`. */
  url: string;
  /** Turns TLS on, whatever the scheme. */
  ca?: string;
}

/**
 * Nothing waits for Redis, so the client must fail fast. Its defaults queue commands without limit
 * while it is offline, send them again after a reconnect, and never time one out.
 */
const failFast = {
  lazyConnect: true,
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  connectTimeout: 2_000,
  commandTimeout: 2_000,
  socketTimeout: 5_000,
  disconnectTimeout: 200,
  enableAutoPipelining: true,
  retryStrategy: (): number => 400 + Math.random() * 200,
} satisfies RedisOptions;

/** What a new URL may change. */
const login = ['username', 'password', 'sentinelUsername', 'sentinelPassword'] as const;
const address = ['host', 'port', 'db', 'tls'] as const;

/** Resolves after the first try, however that ends: Belfry runs without Redis. */
export async function connectRedis(settings: RedisSettings, log: Logger): Promise<WatchedRedis> {
  const redis = clientOf(settings);
  // A primary that was demoted keeps the connection, and refuses writes. Redis 6 puts the word after
  // the name of the script. The client would end the connection once for each refused command.
  redis.options.reconnectOnError = ({ message }): boolean =>
    /\bREADONLY\b/.test(message) && !redis.stream.writableEnded;

  const health = new RedisHealth(redis, log);
  await new Promise((resolve) => {
    redis.once('error', resolve).connect().then(resolve, resolve);
  });
  // Where INFO is denied, the first script that spans two slots reports it instead.
  if ((await redis.info('cluster').catch(String)).includes('cluster_enabled:1')) {
    closeRedis(redis);
    throw new Error(
      '--redis-url names a Redis Cluster, which is not supported. Use one server, or Sentinel.',
    );
  }
  const useUrl = (url: string): Promise<void> => follow(redis, clientOf({ ...settings, url }));
  return Object.assign(redis, { health, useUrl });
}

function clientOf({ url: given, ca }: RedisSettings): Redis {
  const url = given.replace(/^valkey/, 'redis');
  const tls = url.startsWith('rediss') || ca !== undefined ? { ca } : undefined;
  const sentinel = sentinelOptions(url, tls);
  return sentinel
    ? new Redis({ ...failFast, ...sentinel, tls })
    : new Redis(url, { ...failFast, tls: tls && { ...tls, ...sniOf(url) } });
}

/** Tries `next`, and gives its options to the client in use, which reads them at each connect. */
async function follow(redis: Redis, next: Redis): Promise<void> {
  const differ = (names: readonly (keyof RedisOptions)[]): boolean =>
    names.some((name) => !isDeepStrictEqual(redis.options[name], next.options[name]));
  if (differ(['sentinels', 'name'])) throw new Error('Other Sentinels need a restart of the node');
  try {
    await new Promise((resolve, reject) => {
      next
        .on('error', reject)
        .connect()
        .then(() => next.ping())
        .then(resolve, reject);
    });
  } finally {
    closeRedis(next);
  }
  const moves = differ(address);
  for (const name of [...login, ...address])
    Object.assign(redis.options, { [name]: next.options[name] });
  if (redis.status !== 'ready') return;
  const { username, password } = next.options;
  if (moves) redis.disconnect(true);
  // The open connection would go with its old user.
  else if (username && password) await redis.auth(username, password);
}

export function closeRedis(redis: Redis): void {
  // A TLS handshake that is broken off fails twice, and the client listens only once.
  (redis.stream as Redis['stream'] | undefined)?.on('error', () => undefined);
  redis.disconnect();
}

/** The client sends no server name by itself, and a proxy that routes by it then refuses. */
function sniOf(url: string): { servername?: string } {
  const { hostname } = new URL(url);
  return hostname.startsWith('[') || isIP(hostname) ? {} : { servername: hostname };
}

function sentinelOptions(
  url: string,
  tls: { ca?: string } | undefined,
): Omit<RedisOptions, 'replyMapping'> | undefined {
  const [, login = '', hosts, rest = ''] =
    /^rediss?\+sentinel:\/\/([^/]*@)?([^/]*)(.*)$/.exec(url) ?? [];
  if (hosts === undefined) return undefined;
  const parts = new URL(`redis://${login}host${rest}`);
  const [name = '', db = '0'] = parts.pathname.slice(1).split('/');
  return {
    sentinels: hosts.split(',').map((host) => {
      const { hostname, port } = new URL(`redis://${host}`);
      return { host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || 26_379) };
    }),
    name: decodeURIComponent(name),
    db: Number(db),
    username: decodeURIComponent(parts.username) || undefined,
    password: decodeURIComponent(parts.password) || undefined,
    sentinelUsername: parts.searchParams.get('sentinelUsername') ?? undefined,
    sentinelPassword: parts.searchParams.get('sentinelPassword') ?? undefined,
    sentinelCommandTimeout: 2_000,
    sentinelTLS: tls,
    enableTLSForSentinelMode: tls !== undefined,
    failoverDetector: true,
  };
}
