import { connectRedis } from '@belfry/cluster/redis';
import { belfry, flagsOf } from '../support/belfry/command.ts';
import { expectStory, followLog, reported } from '../support/belfry/health.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { silentLog } from '../support/database/postgres.ts';
import { redisCommand } from '../support/servers/redis-command.ts';
import { freePort, onRelease } from '../support/scratch.ts';
import { startRedis } from '../support/servers/nats-and-redis.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const tell = async (command) =>
  expect(await redisCommand(cluster.redis, ...command.split(' '))).toBe('OK');
let nodes;

beforeAll(async () => {
  nodes = await cluster.addAll({ nodeName: 'a' }, { nodeName: 'b' });
});

test.each([
  ['out of memory', 'config set maxmemory 1', 'config set maxmemory 0', /OOM/],
  ['denying scripts', 'acl setuser default -@scripting', 'acl setuser default +@all', /NOPERM/],
  ['denying one command', 'acl setuser default -set', 'acl setuser default +@all', /can't run/],
  [
    'denying some keys',
    'acl setuser default resetkeys ~belfry:nodes ~belfry:owner:*',
    'acl setuser default allkeys',
    /NOPERM/,
  ],
  ['a replica', 'replicaof 127.0.0.1 <closed>', 'replicaof no one', /READONLY/],
  [
    'short of replicas',
    'config set min-replicas-to-write 1',
    'config set min-replicas-to-write 0',
    /NOREPLICAS/,
  ],
])(
  'a Redis that is %s is down, and evictions follow its recovery',
  async (_, harm, mend, cause) => {
    const { url } = await http.subscribe({ node: nodes[0] });
    const older = await eventMonitor(http, url);
    const logs = nodes.map(followLog);
    await tell(harm.replace('<closed>', await freePort()));
    await reported(nodes, 'redis', 0);
    const newer = await eventMonitor(http, at(nodes[1], url));

    await tell(mend);
    for (const log of logs) await expectStory(log, cause, 'Connected to Redis again');
    expect((await older.ended()).status).toBe(409);
    expect(newer.ending).toBeUndefined();
  },
);

test('Redis Cluster is refused at the start, with or without slots', async () => {
  const redis = await startRedis(['--cluster-enabled', 'yes', '--cluster-port', await freePort()]);
  const flags = flagsOf(await cluster.settingsWith({ redisUrl: redis.url }));
  const refusal = { code: 1, stderr: expect.stringMatching(/^belfry: .*Redis Cluster.*\n$/) };
  expect(await belfry(['serve', ...flags], { timeout: 30_000 })).toMatchObject(refusal);
  await redisCommand(redis, 'cluster', 'addslotsrange', '0', '16383');
  expect(await belfry(['serve', ...flags], { timeout: 30_000 })).toMatchObject(refusal);
});

test('a demoted primary is left, also where a script words it as Redis 6 does', async () => {
  const redis = await connectRedis(cluster.redis, silentLog);
  onRelease(() => redis.disconnect());
  const first = await redis.client('ID');
  const words =
    "ERR Error running script (call to f_0): @user_script:9: @user_script: 9: -READONLY You can't write against a read only replica.";
  await expect(redis.eval('return redis.error_reply(ARGV[1])', 0, words)).rejects.toThrow(words);
  const isNew = async () => (await redis.client('ID').catch(() => first)) !== first;
  await until(isNew, 'a new connection', 5_000);
});
