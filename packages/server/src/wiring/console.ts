import { NotFound, type ControlHandlers } from '@belfry/cluster';
import { ConsoleSite } from '@belfry/console';
import { listApps } from '@belfry/notify';
import { Problem } from '@belfry/protocol';
import { gatherHistory } from '../measuring/cluster-history.ts';
import type { Parts } from './parts.ts';

/** Puts the console on the admin port. It closes before the delivery that its trials use. */
export function serveConsole(parts: Parts, control: ControlHandlers, version: string): void {
  const { plan, teardown, admin, delivery, origins, clients, log } = parts;
  const site = teardown.closing(
    new ConsoleSite({
      status: () => control.Status({}),
      history: (stepSeconds) => gatherHistory(parts, control, stepSeconds),
      devices: async (request) => control.Devices(request),
      inspect: (id) => inspect(control, id),
      apps: () => listApps(parts.backEnds.database, ''),
      now: () => parts.backEnds.database.watch.clock.now(),
      nodeName: parts.control.self.name,
      version,
      delivery,
      origins,
      clients,
      settings: plan.settings,
      log,
    }),
  );
  for (const path of site.paths) admin.pages.set(path, site.answer);
}

async function inspect(control: ControlHandlers, id: string): Promise<unknown> {
  try {
    return await control.Inspect({ subscriptionId: '', id });
  } catch (error) {
    throw error instanceof NotFound ? new Problem('set_not_found', error.message) : error;
  }
}
