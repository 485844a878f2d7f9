import { startNotify, type Notify, type NotifyContext } from '@belfry/notify';
import { Guard } from '@belfry/outbound';
import type { Parts } from './parts.ts';

type Needs = Pick<Parts, 'plan' | 'log' | 'origins' | 'backEnds' | 'delivery'>;

/** Every node has one: the control calls for apps are answered wherever they are asked. */
export function notifyContextOf({ plan, log, origins, backEnds, delivery }: Needs): NotifyContext {
  const { settings } = plan;
  const guard = new Guard(settings.outboundAllow ?? []);
  return { database: backEnds.database, delivery, settings, origins, guard, log };
}

export async function openNotify(
  { plan, teardown }: Pick<Parts, 'plan' | 'teardown'>,
  context: NotifyContext,
  version: string,
): Promise<Notify | undefined> {
  if (!plan.services.includes('notify')) return undefined;
  const isClustered = plan.settings.natsUrl !== undefined;
  return teardown.closing(await startNotify(context, { version, isClustered }));
}
