import type { RateLimit } from '@belfry/cluster';
import type { Route } from '@belfry/listener';
import { Doorkeeper } from './api/doorkeeper.ts';
import { openApiOperation } from './api/openapi.ts';
import { apiRoute } from './api/route.ts';
import type { NotifyContext } from './context.ts';
import { userOperations } from './users/operations.ts';

export interface Notify {
  routes: Route[];
  /** For the nodes to share. */
  rateLimits: RateLimit[];
  /** Waits for the pushes that are under way. The rest stays in the database. */
  close: () => Promise<void>;
}

export function startNotify(context: NotifyContext, version: string): Notify {
  const doorkeeper = new Doorkeeper(context);
  const operations = [...userOperations(context)];
  operations.push(openApiOperation([...operations], { origin: context.origins.notify, version }));
  return {
    routes: [apiRoute(operations, doorkeeper, context.delivery.tracing)],
    rateLimits: [doorkeeper.wrongKeys],
    close: () => Promise.resolve(),
  };
}
