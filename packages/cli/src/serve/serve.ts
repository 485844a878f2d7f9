import { createLog, onStopSignals, unknownVariables } from '@belfry/runtime';
import type { Logger } from 'pino';
import { allSchemas } from '../schemas.ts';
import { banner } from './banner.ts';
import { startNode } from './node.ts';
import type { Parts } from './parts.ts';
import type { Plan } from './plan.ts';
import { Teardown } from './teardown.ts';

/** Closing waits for requests and for PostgreSQL, each for a bounded time; this is the backstop. */
const closeWithinMs = 90_000;
/** What a start is still given once it is asked to end. A migration may wait without limit. */
const startWithinMs = 10_000;

/** Runs a node until it is asked to end, then drains it and closes every part. */
export async function serve(plan: Plan): Promise<void> {
  const { settings } = plan;
  const log = createLog(settings);
  for (const variable of unknownVariables(allSchemas, process.env)) {
    log.warn({ variable }, 'This variable is not a setting of Belfry, and is ignored');
  }
  // A bug in handling one client must not drop all the others. Whatever is promised is in the
  // database, so no state in this process is worth ending it for.
  process.on('uncaughtException', (error) => log.error({ err: error }, 'Unexpected error'));

  let node: Parts | undefined;
  let failure: Error | undefined;
  let drainSeconds = settings.drainSeconds;
  let stop: () => void;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  const end = (manner: 'drain' | 'now'): void => {
    if (manner === 'now') drainSeconds = 0;
    node?.clients.beginDrain(drainSeconds);
    setTimeout(() => node ?? process.exit(1), startWithinMs).unref();
    stop();
  };
  onStopSignals(end);

  const teardown = new Teardown(log);
  try {
    node = await startNode(plan, log, teardown, {
      drain: () => end('drain'),
      fail(error): void {
        failure = error;
        end('now');
      },
    });
    const { control, origins, ports } = node;
    await control.followCertificate(log, node.delivery.tasks);
    const url = origins[plan.services[0] ?? 'ingress'];
    log.info({ url, node: control.self.name, services: plan.services, ...ports }, 'Ready');
    if (!plan.clustered && settings.logFormat !== 'json') console.log(banner(node));
    await stopped;
    await drain(node, drainSeconds, log);
  } finally {
    setTimeout(() => process.exit(1), closeWithinMs).unref();
    await teardown.run();
    // A back end that has gone silent can keep a half-closed socket open for minutes.
    setTimeout(() => process.exit(), 500).unref();
  }
  if (failure) throw failure;
  log.info('Stopped');
}

async function drain(node: Parts, seconds: number, log: Logger): Promise<void> {
  node.clients.beginDrain(seconds);
  log.info({ clients: node.clients.size, seconds }, 'Draining');
  await Promise.all([node.delivery.acceptor.flushed(), node.delivery.outcomes.flushed()]);
  await node.clients.moveAllOff();
}
