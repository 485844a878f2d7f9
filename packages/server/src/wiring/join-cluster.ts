import { Directory, Ownership, tryRateSharing, type WatchedRedis } from '@belfry/cluster';
import { heartbeatEveryMs, Roster, type Database } from '@belfry/store';
import type { Tasks } from '@belfry/tasks';
import type { ControlPort } from '../control/control-port.ts';
import type { Parts } from './parts.ts';

const trialEveryMs = 1_000;

type Joining = Pick<Parts, 'plan' | 'log' | 'teardown'> & { tasks: Tasks };

/** Enters this node in the directory, if there is a Redis, and keeps trying what it needs of that. */
export async function joinCluster(
  redis: WatchedRedis | undefined,
  control: ControlPort,
  { tasks, log, teardown }: Joining,
): Promise<Pick<Parts, 'directory' | 'ownership'>> {
  const ownership = new Ownership(log);
  if (!redis) return { directory: undefined, ownership };
  const directory = new Directory(redis, control.self);
  await ownership.join({ directory, control: control.client }, tasks);
  teardown.add(() => ownership.leave());
  const commands = (): Promise<unknown> => Promise.all([directory.trial(), tryRateSharing(redis)]);
  teardown.add(tasks.repeat('try Redis', trialEveryMs, () => redis.health.trial(commands)));
  return { directory, ownership };
}

/** Keeps a node of a cluster in the database's roster, until its farewell. */
export function enterRoster(
  database: Database,
  control: ControlPort,
  { plan, tasks, teardown }: Joining,
): Roster | undefined {
  if (!plan.clustered) return undefined;
  const roster = new Roster(database, { ...control.self, services: plan.services });
  teardown.add(() => tasks.attempt('roster', () => roster.beat(true)));
  teardown.add(tasks.repeat('roster', heartbeatEveryMs, () => roster.beat()));
  return roster;
}
