import { LocalBus, type Bus, type WatchedRedis } from '@belfry/cluster';
import type { EmbeddedPostgres } from '@belfry/embedded-postgres';
import { flagOf, readText } from '@belfry/settings';
import { connectionLimits, Database, doubtUnseenTime } from '@belfry/store';
import type { Logger } from 'pino';
import { provideDatabase } from '../database.ts';
import type { Plan } from '../planning/plan.ts';
import type { Teardown } from './teardown.ts';

export interface BackEnds {
  database: Database;
  /** Of the embedded database. */
  volume: EmbeddedPostgres['volume'];
  bus: Bus;
  redis: WatchedRedis | undefined;
  /** Whether each one that is configured can do the work that this node needs of it. */
  health: () => Record<string, boolean>;
}

/** The text of the file that a setting names, if it is set. */
export function fileOf<Name extends string>(
  settings: Record<Name, string | undefined>,
  name: Name,
): string | undefined {
  const path = settings[name];
  return path === undefined ? undefined : readText(flagOf(name), path);
}

export async function openBackEnds(
  plan: Plan,
  nodeName: string,
  log: Logger,
  teardown: Teardown,
): Promise<BackEnds> {
  const { settings, clustered, services } = plan;
  const { url, volume, stop } = await provideDatabase(settings, log);
  teardown.add(stop);
  const onlyHoldsClients = services.every((name) => name === 'connection' || name === 'receipt');
  const maxConnections = connectionLimits[onlyHoldsClients ? 'holdingClients' : 'other'];
  const database = teardown.closing(
    await Database.open(url, clustered ? 'clustered' : 'alone', log, maxConnections),
  );
  await doubtUnseenTime(database);
  const bus = teardown.closing(await openBus(plan, nodeName, log));
  const redis = await openRedis(plan, log, teardown);
  return {
    database,
    volume,
    bus,
    redis,
    health: () => ({
      postgres: database.health.up,
      ...(settings.natsUrl && { nats: bus.up }),
      ...(redis && { redis: redis.status === 'ready' && redis.health.up }),
    }),
  };
}

async function openBus({ settings }: Plan, name: string, log: Logger): Promise<Bus> {
  if (!settings.natsUrl) return new LocalBus();
  const { NatsBus } = await import('@belfry/cluster/nats');
  return NatsBus.connect(
    () => ({
      urls: settings.natsUrl ?? [],
      name,
      creds: fileOf(settings, 'natsCreds'),
      ca: fileOf(settings, 'natsCa'),
      cert: fileOf(settings, 'natsCert'),
      key: fileOf(settings, 'natsKey'),
    }),
    log,
  );
}

async function openRedis(
  { settings }: Plan,
  log: Logger,
  teardown: Teardown,
): Promise<WatchedRedis | undefined> {
  if (!settings.redisUrl) return undefined;
  const { closeRedis, connectRedis } = await import('@belfry/cluster/redis');
  const redis = await connectRedis(
    { url: settings.redisUrl, ca: fileOf(settings, 'redisCa') },
    log,
  );
  teardown.add(() => closeRedis(redis));
  return redis;
}
