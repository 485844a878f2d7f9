// Faults of Redis. They excuse a second monitor, and no more. faults.ts says what the steps are.
import { redisCommand } from '../../tests/support/servers/redis-command.ts';
import { freePort } from '../../tests/support/scratch.ts';

async function tell({ redis }, command) {
  const answer = await redisCommand(redis, ...command.split(' '));
  if (answer !== 'OK') throw new Error(`Redis answered "${command}" with: ${answer}`);
}

/** Some agents move meanwhile. The monitors that they leave have to be evicted afterwards. */
const failing = (begin, cause, end) => ({
  kinds: ['redis'],
  begin: ({ rig }) => begin(rig),
  async during(scene) {
    for (const agent of scene.load.agents.filter((_, index) => index % 3 === 0)) agent.hop();
    await Promise.all([scene.shown('redis', cause), scene.lasted()]);
  },
  end: ({ rig }) => end(rig),
});

export const redisFaults = {
  'Redis killed and wiped': failing(
    ({ redis }) => redis.kill(),
    /"reason":"./,
    ({ redis }) => redis.start(),
  ),
  'Redis out of memory': failing(
    (rig) => tell(rig, 'config set maxmemory 1'),
    /OOM/,
    (rig) => tell(rig, 'config set maxmemory 0'),
  ),
  'Redis denying scripts': failing(
    (rig) => tell(rig, 'acl setuser default -@scripting'),
    /NOPERM/,
    (rig) => tell(rig, 'acl setuser default +@all'),
  ),
  'Redis turned into a replica': failing(
    async (rig) => tell(rig, `replicaof 127.0.0.1 ${await freePort()}`),
    /READONLY/,
    (rig) => tell(rig, 'replicaof no one'),
  ),
};
