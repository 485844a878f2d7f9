import { BridgeDestinations, startBridge, type Bridge } from '@belfry/bridge';
import { bridgedSets, subjectOf } from '@belfry/cluster';
import type { Tasks } from '@belfry/tasks';
import type { Logger } from 'pino';
import type { Plan } from '../planning/plan.ts';
import type { Parts } from './parts.ts';
import type { Teardown } from './teardown.ts';

/** Needs no back end, so a mistake in the apps file is known before one starts. */
export function openBridgeApps(
  { services, settings }: Plan,
  { log, tasks, teardown }: { log: Logger; tasks: Tasks; teardown: Teardown },
): BridgeDestinations | undefined {
  if (!services.includes('bridge') || !settings.bridgeApps) return undefined;
  return teardown.closing(new BridgeDestinations(settings.bridgeApps, log, tasks));
}

export async function openBridge(
  parts: Pick<Parts, 'backEnds' | 'delivery' | 'origins' | 'teardown' | 'log'>,
  destinations: BridgeDestinations,
): Promise<Bridge> {
  const { backEnds, delivery, origins, teardown, log } = parts;
  const { database, bus } = backEnds;
  const bridge = await startBridge({
    database,
    delivery,
    destinations,
    origin: origins.bridge,
    log,
    listen: (hear) =>
      bus.subscribe(subjectOf(bridgedSets, '*'), {
        hear: (notice) => hear(notice.kind === 'message' ? notice.item : undefined),
      }),
  });
  return teardown.closing(bridge);
}
