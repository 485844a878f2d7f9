import type { Logger } from 'pino';
import type { RateLimit } from './rate-limit.ts';
import type { WatchedRedis } from './redis.ts';

const shareEveryMs = 100;
const keysAtOnce = 500;

// The same leaky bucket as in a node, by Redis's clock. It may overfill, when several nodes took
// the last room at once; the debt is then paid off before anything more is allowed.
const script = `
  local time = redis.call('TIME')
  local now = time[1] + time[2] / 1e6
  local rate = tonumber(ARGV[1])
  local levels = {}
  for i, key in ipairs(KEYS) do
    local empty_at = math.max(now, tonumber(redis.call('GET', key) or 0)) + ARGV[i + 1] / rate
    local seconds = math.max(0, empty_at - now)
    redis.call('SET', key, string.format('%.6f', empty_at), 'PX', math.ceil(seconds * 1000) + 1)
    levels[i] = tostring(seconds * rate)
  end
  return levels`;

/** Adds to the buckets of the whole cluster, and returns their levels. */
async function addTo(
  redis: WatchedRedis,
  { name, rate }: Pick<RateLimit, 'name' | 'rate'>,
  counts: readonly [key: string, count: number][],
): Promise<number[]> {
  const keys = counts.map(([key]) => `belfry:rate:${name}:${key}`);
  const amounts = counts.map(([, count]) => count);
  const command = redis.eval(script, keys.length, ...keys, rate, ...amounts);
  return ((await redis.health.watched(command)) as string[]).map(Number);
}

/** Adds nothing to a bucket that nobody uses. */
export async function tryRateSharing(redis: WatchedRedis): Promise<void> {
  await addTo(redis, { name: 'trial', rate: 1 }, [['', 0]]);
}

/** Reconciles rate limits through Redis, away from any request. Returns the way to stop. */
export function shareRates(
  redis: WatchedRedis,
  limits: readonly RateLimit[],
  log: Logger,
): () => void {
  async function share(limit: RateLimit): Promise<void> {
    const counts = limit.collect();
    while (counts.length > 0 && redis.status === 'ready') {
      const some = counts.splice(-keysAtOnce);
      const levels = await addTo(redis, limit, some);
      some.forEach(([key], index) => limit.adopt(key, levels[index] ?? 0));
    }
  }

  const shareAll = (): void => {
    for (const limit of limits) {
      share(limit).catch((error: unknown) => {
        log.debug({ err: error }, 'Cannot share rate limits; they hold for each node alone');
      });
    }
  };
  shareAll();
  const timer = setInterval(shareAll, shareEveryMs);
  return () => {
    clearInterval(timer);
  };
}
