import { Chores, shareRates } from '@belfry/cluster';
import { Counters, Holders, startDelivery, Tracing } from '@belfry/delivery';
import { DiskWatch } from '@belfry/embedded-postgres';
import { AdminServer, Clients, corsHeaders, Listener } from '@belfry/listener';
import { guardLateRequests, pingIntervalOf, watchOpenFiles } from '@belfry/listener';
import { Tasks } from '@belfry/tasks';
import { startTelemetry } from '@belfry/telemetry/meters';
import type { Logger } from 'pino';
import manifest from '../../../../package.json' with { type: 'json' };
import { openBackEnds } from './back-ends.ts';
import { openBridge, openBridgeApps } from './bridge.ts';
import { openBroadcasts } from './broadcasts.ts';
import { serveConsole } from './console.ts';
import { openControlPort } from '../control/control-port.ts';
import { enterRoster, joinCluster } from './join-cluster.ts';
import { Latencies } from '../measuring/latencies.ts';
import { observe } from '../measuring/metrics.ts';
import { openDavPort } from './dav-port.ts';
import { notifyContextOf, openNotify } from './notify.ts';
import type { Parts } from './parts.ts';
import { originsOf, type Plan } from '../planning/plan.ts';
import { openPublicCertificate } from './public-certificate.ts';
import { startRebalancing } from '../rebalancing/rebalancing.ts';
import { openFanOut, startServices } from './services.ts';
import { reportStatus } from '../control/status.ts';
import type { Teardown } from './teardown.ts';
import { MeterTimings } from '../measuring/timings.ts';

/** The ways in which a running node can ask to be ended. */
interface Ending {
  bugs: { readonly count: number };
  drain: () => void;
  fail: (error: Error) => void;
}

/** Wires one process together. Ports are taken first, so a clash is known before anything starts. */
export async function startNode(
  plan: Plan,
  log: Logger,
  teardown: Teardown,
  ending: Ending,
): Promise<Parts> {
  const { settings } = plan;
  guardLateRequests();
  const tasks = new Tasks(log);
  teardown.add(watchOpenFiles(tasks));
  const bridgeApps = openBridgeApps(plan, { log, tasks, teardown });
  const clients = teardown.closing(new Clients(pingIntervalOf(settings)));
  const headers = { ...corsHeaders, ...(settings.altSvc && { 'alt-svc': settings.altSvc }) };
  const listener = teardown.closing(new Listener(settings, headers, clients, log));
  const port = await listener.bind(settings.host, settings.port, '--port');
  const admin = teardown.closing(new AdminServer());
  const adminPort = await admin.bind(settings.adminHost, settings.adminPort);
  const control = await openControlPort(settings, teardown);
  const dav = await openDavPort(plan, clients, log, teardown);

  const origins = originsOf(settings, port, dav?.port);
  const listeners = dav ? [listener, dav.listener] : [listener];
  const certificates = await openPublicCertificate(settings, origins, listeners, { log, tasks });
  teardown.add(() => certificates?.close());

  const backEnds = await openBackEnds(plan, control.self.name, log, teardown);
  const { database, volume, bus, redis } = backEnds;
  database.watch.on('displaced', ending.fail);
  const joining = { plan, tasks, log, teardown };
  const { directory, ownership } = await joinCluster(redis, control, joining);
  const roster = enterRoster(database, control, joining);

  const identity = { version: manifest.version, nodeName: control.self.name };
  const { meters, tracer, scrape } = teardown.closing(await startTelemetry(identity, log));
  const latencies = {
    accept: teardown.closing(new Latencies()),
    delivery: teardown.closing(new Latencies()),
  };
  const measures = {
    counters: new Counters(),
    timings: new MeterTimings(meters, latencies),
    tracing: tracer && new Tracing(tracer, log),
  };
  const holders = teardown.closing(await Holders.load(database));
  const now = (): number => database.watch.clock.now();
  const chores = new Chores({ bus, tasks, database, now });
  const context = { database, bus, holders, limits: settings, tasks, chores, log, ...measures };
  const delivery = teardown.closing(startDelivery(context, ownership, settings));
  listener.onRefusal = (id, problem): void => delivery.journal.refused(id, problem);
  if (volume) {
    const { ceiling } = teardown.closing(new DiskWatch(volume, database, tasks, settings.maxBody));
    delivery.capacity.byteCeiling = ceiling;
  }

  const ports = { port, adminPort, davPort: dav?.port, control: control.self.address };
  const network = {
    origins,
    ports,
    clients,
    listener,
    listeners,
    certificates,
    admin,
    control,
    dav,
  };
  const core = {
    plan,
    log,
    teardown,
    ...network,
    backEnds,
    directory,
    roster,
    ownership,
    delivery,
  };
  const broadcasts = await openBroadcasts(core);
  const bridge = bridgeApps && (await openBridge(core, bridgeApps));
  const notifyContext = notifyContextOf(core);
  const notify = await openNotify(core, notifyContext, manifest.version);
  const rateLimits = [...delivery.rateLimits, ...(notify?.rateLimits ?? [])];
  if (redis) teardown.add(shareRates(redis, rateLimits, log));
  const parts = {
    ...core,
    broadcasts,
    bridge,
    notifyContext,
    notify,
    fanOut: await openFanOut(core),
  };
  database.watch.on('replaced', () => {
    if (parts.fanOut)
      ending.fail(
        new Error('The new database has other keys for DAV-Push. Start this node again.'),
      );
    else void tasks.attempt('load keys', () => holders.loadAgain(database));
  });
  startServices(parts);
  observe(parts, meters, manifest.version, ending.bugs);
  admin.pages.set('/metrics', scrape);
  const handlers = reportStatus(parts, latencies, ending.drain);
  serveConsole(parts, handlers, manifest.version);
  if (settings.rebalance) startRebalancing(parts, handlers);
  return parts;
}
