import { Chores, LocalBus } from '../../../packages/cluster/src/index.ts';

/** The chores of one node on `database`. Without a `bus` it hears no other. */
export function choresOn(database, tasks, bus = new LocalBus()) {
  const now = () => database.watch.clock.now();
  return new Chores({ bus, tasks, database, now });
}
