import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import type { Stop, Tasks } from '@belfry/tasks';

/** A process that may open no more files closes each new connection, and Node says nothing. */
export function watchOpenFiles(tasks: Tasks): Stop {
  return tasks.repeat('open a file', 2_000, () =>
    Promise.resolve(closeSync(openSync(devNull, 'r'))),
  );
}
