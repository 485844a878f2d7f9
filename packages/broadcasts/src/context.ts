import type { Bus, Chores } from '@belfry/cluster';
import type { Database } from '@belfry/store';
import type { Tasks } from '@belfry/tasks';
import type { Logger } from 'pino';

export interface Context {
  database: Database;
  bus: Bus;
  tasks: Tasks;
  chores: Chores;
  log: Logger;
  /** Unique in the cluster, and the same after a restart. */
  nodeName: string;
  /** Whether notices may be passing this node by just now. */
  missesNotices: () => boolean;
}
