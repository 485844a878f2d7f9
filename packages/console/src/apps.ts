import type { AppFigures, Apps } from './wire.ts';

/** Takes from the control API's list only what the page shows: no key's id, site or subject. */
export function appsOf({ apps, more }: Apps): Apps {
  const figuresOf = ({ subscriptions, counts }: AppFigures): AppFigures => ({
    subscriptions,
    counts,
  });
  return {
    apps: apps.map((app) => ({
      name: app.name,
      scheduled: app.scheduled,
      ...figuresOf(app),
      services: app.services.map((one) => ({ service: one.service, ...figuresOf(one) })),
    })),
    more,
  };
}
