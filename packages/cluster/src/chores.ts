import { randomId } from '@belfry/protocol';
import type { Rest, Stop, Tasks } from '@belfry/tasks';
import type { Bus } from './bus.ts';
import { Shift, type Chore, type Crew } from './chore.ts';
import { tickSubject } from './notice.ts';

interface ChoresContext {
  bus: Bus;
  tasks: Tasks;
  /** Nodes that share a database have the same installation. */
  database: { readonly installation: string; readonly rest: Rest };
  /** The database's clock. */
  now: () => number;
}

/**
 * Periodic work that runs once for the cluster. The node that has done a chore says so on the bus,
 * and the others put theirs off. Nothing is locked or leased: a node that hears nothing does the
 * work itself, so the worst that a fault can bring is that every node does.
 */
export class Chores {
  /** New at each start. */
  readonly node = randomId().slice(0, 12);
  readonly #context: ChoresContext;

  constructor(context: ChoresContext) {
    this.#context = context;
  }

  /** As `Tasks.repeat`, on one of the nodes that call it with this name. */
  repeat(name: string, pauseMs: number, work: () => Promise<unknown>): Stop {
    return this.add({ name, pauseMs, run: async () => ({ more: (await work()) === true }) });
  }

  /** One node reads, and all hear the result. */
  share<Result>(
    name: string,
    pauseMs: number,
    read: () => Promise<Result>,
    hear: (result: Result) => void,
  ): Stop {
    const run = async (): Promise<{ result: Result }> => {
      const result = await read();
      hear(result);
      return { result };
    };
    return this.add({ name, pauseMs, run, hear });
  }

  /** The first run begins at once, on every node. */
  add<Result = undefined>(chore: Chore<Result>): Stop {
    const { bus, tasks, database, now } = this.#context;
    const { node } = this;
    const tell: Crew['tell'] = (name, done) => {
      const { installation } = database;
      bus.publish(tickSubject, { kind: 'chore', installation, node, name, done });
    };
    const shift = new Shift(chore, { node, tasks, rest: database.rest, now, tell });
    const stopListening = bus.subscribe(tickSubject, {
      hear(notice): void {
        if (notice.kind !== 'chore' || notice.name !== chore.name) return;
        if (notice.installation === database.installation && notice.node !== node)
          shift.hear(notice);
      },
    });
    return () => {
      stopListening();
      return shift.stop();
    };
  }
}
