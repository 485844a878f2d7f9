import { runtimeName } from '@belfry/listener';
import { onStopSignals, type Hangups } from '@belfry/signals';
import { createLog } from '@belfry/telemetry';
import type { Logger } from 'pino';
import { banner } from './banner.ts';
import { Bugs } from './bugs.ts';
import type { Plan } from './planning/plan.ts';
import { startWarnings } from './planning/start-warnings.ts';
import { Reloading, type ReadAgain } from './reload.ts';
import { takeSystemd } from './systemd.ts';
import { startNode } from './wiring/node.ts';
import type { Parts } from './wiring/parts.ts';
import { beginRenewing } from './wiring/public-certificate.ts';
import { Teardown } from './wiring/teardown.ts';

/** Closing waits for requests and for PostgreSQL, each for a bounded time; this is the backstop. */
const closeWithinMs = 90_000;
const giveUpWithinMs = 30_000;
/** What a start is still given once it is asked to end. A migration may wait without limit. */
const startWithinMs = 10_000;

/** What was noticed in the settings, before there was a log. */
interface Remarks {
  warnings: readonly string[];
  unknownVariables: readonly string[];
}

/** Runs a node until it is asked to end, then drains it and closes every part. */
export async function serve(
  plan: Plan,
  hangups: Hangups,
  readAgain: ReadAgain,
  { warnings, unknownVariables }: Remarks,
): Promise<void> {
  const { settings } = plan;
  const log = createLog(settings);
  const tellSystemd = takeSystemd(log);
  for (const warning of warnings) log.warn(warning);
  for (const variable of unknownVariables) {
    log.warn({ variable }, 'This variable is not a setting of Belfry, and is ignored');
  }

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
  onStopSignals(end, ['SIGTERM', 'SIGINT']);
  hangups.on('stop', () => end('now'));
  const bugs = new Bugs(log, (error) => {
    if (failure) return;
    log.error({ reason: error.message }, 'Ending, so as to be started again');
    failure = error;
    end('drain');
    // What is lost may be what the drain waits for.
    setTimeout(() => process.exit(1), drainSeconds * 1_000 + giveUpWithinMs).unref();
  });

  const teardown = new Teardown(log);
  try {
    node = await startNode(plan, log, teardown, {
      bugs,
      drain: () => end('drain'),
      fail(error): void {
        failure = error;
        end('now');
      },
    });
    await node.control.followCertificate(log, node.delivery.tasks);
    const { certificates, listener, origins } = node;
    const start = { plan, origins, bound: listener.bound, certificate: certificates?.current };
    for (const warning of startWarnings(start)) log.warn(warning);
    const reloading = new Reloading(node, readAgain);
    hangups.on('reload', () => void reloading.now());
    // Before the first certificate, which may take any time.
    await tellSystemd();
    await Promise.race([beginRenewing(certificates), stopped]);
    announce(node);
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

function announce(node: Parts): void {
  const { plan, origins, ports, control, listener, log } = node;
  const { services, settings } = plan;
  const url = origins[services[0] ?? 'ingress'];
  const host = listener.bound.address;
  log.info(
    { url, node: control.self.name, services, host, ...ports, runtime: runtimeName },
    'Ready',
  );
  if (!plan.clustered && settings.logFormat !== 'json') console.log(banner(node));
}

async function drain(node: Parts, seconds: number, log: Logger): Promise<void> {
  node.clients.beginDrain(seconds);
  log.info({ clients: node.clients.size, seconds }, 'Draining');
  await Promise.all([node.delivery.acceptor.flushed(), node.delivery.outcomes.flushed()]);
  await node.clients.moveAllOff();
}
