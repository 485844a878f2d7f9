import { RateLimit } from '@belfry/cluster';
import type { Route } from '@belfry/listener';
import { Doorkeeper } from './api/doorkeeper.ts';
import { openApiOperation } from './api/openapi.ts';
import { apiRoute } from './api/route.ts';
import type { NotifyContext } from './context.ts';
import { reportOperation } from './deliveries/reports.ts';
import { BrowserFiles } from './kit/files.ts';
import { kitOperations } from './kit/operations.ts';
import { limits } from './limits.ts';
import { linkPageOperations } from './link/page.ts';
import { testOperation } from './link/test.ts';
import { historyOperations } from './notifications/history-operations.ts';
import { sendingOperations } from './notifications/sending-operations.ts';
import { Sending } from './sending.ts';
import { userOperations } from './users/operations.ts';
import { webhookOperations } from './webhooks/operations.ts';

export interface Notify {
  routes: Route[];
  /** For the nodes to share. */
  rateLimits: RateLimit[];
  sending: Sending;
  /** Waits for the pushes that are under way. The rest stays in the database. */
  close: () => Promise<void>;
}

export async function startNotify(
  context: NotifyContext,
  { version, isClustered }: { version: string; isClustered: boolean },
): Promise<Notify> {
  const { database, delivery, origins } = context;
  const sending = await Sending.start(context, isClustered);
  const doorkeeper = new Doorkeeper(context, () => sending.begin());
  const tests = new RateLimit('tests of links', limits.testsPerSecond);
  const files = new BrowserFiles();
  const operations = [
    ...userOperations(context),
    ...sendingOperations(sending),
    ...historyOperations(database),
    reportOperation(database),
    ...webhookOperations(context, (app) => sending.workers?.events.resume(app)),
    ...kitOperations(context, files),
    ...linkPageOperations(database, files),
    testOperation(sending, tests),
  ];
  operations.push(openApiOperation([...operations], { origin: origins.notify, version }));
  return {
    routes: [apiRoute(operations, doorkeeper, delivery.tracing)],
    rateLimits: [doorkeeper.wrongKeys, tests],
    sending,
    close: () => sending.close(),
  };
}
