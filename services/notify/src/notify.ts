import type { RateLimit } from '@belfry/cluster';
import type { Route } from '@belfry/listener';
import { Doorkeeper } from './api/doorkeeper.ts';
import { openApiOperation } from './api/openapi.ts';
import { apiRoute } from './api/route.ts';
import type { NotifyContext } from './context.ts';
import { BrowserFiles } from './kit/files.ts';
import { kitOperations } from './kit/operations.ts';
import { linkPageOperations } from './link/page.ts';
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
  const files = new BrowserFiles();
  const operations = [
    ...userOperations(context),
    ...kitOperations(context, files),
    ...linkPageOperations(context.database, files),
  ];
  operations.push(openApiOperation([...operations], { origin: context.origins.notify, version }));
  return {
    routes: [apiRoute(operations, doorkeeper, context.delivery.tracing)],
    rateLimits: [doorkeeper.wrongKeys],
    close: () => Promise.resolve(),
  };
}
