import { rootCertificates } from 'node:tls';
import { belfryTarget, Crowd, Signer, stampLength, type Report } from '@belfry/bench';
import { values, type Schema } from '@belfry/settings';
import type { Command } from 'commander';
import { listenSchema } from './client/schema.ts';
import { serviceOf } from './client/service.ts';
import { addSettings, settingsOf } from './options.ts';
import { endProgress, showProgress } from './progress.ts';
import { table } from './table.ts';

const { url, publicUrl, domain, port, dataDir, ca, subscribeToken } = listenSchema;

export const benchSchema = {
  receivers: {
    value: values.integer(1, 1_000_000),
    default: '1000',
    help: 'Connected devices',
  },
  protocol: {
    value: values.choice('websocket', 'push'),
    default: 'websocket',
    help: 'How they receive: as Firefox does, or by HTTP/2 server push',
  },
  seconds: {
    value: values.decimal(0.1, 86_400, 'seconds'),
    default: '10',
    help: 'How long to measure',
  },
  warmUp: {
    value: values.decimal(0, 3_600, 'seconds'),
    default: '2',
    help: 'How long to send before that',
  },
  inFlight: { value: values.integer(1, 10_000), default: '128', help: 'HTTP/1.1 requests at once' },
  rate: {
    value: values.decimal(0.1, 10_000_000, 'n'),
    otherwise: 'as many as are taken',
    help: 'Messages a second, sent on time whatever the answers; for measuring latency',
  },
  bodyBytes: {
    value: values.integer(stampLength, 524_288, 'bytes'),
    default: '256',
    help: 'The size of a body',
  },
  vapid: {
    value: values.choice('reused', 'fresh'),
    default: 'reused',
    help: 'One VAPID token for all messages, or another for each',
  },
  json: { value: values.toggle, default: 'false', help: 'Print the report as JSON' },
  ...{ url, publicUrl, domain, port, dataDir, ca, subscribeToken },
} satisfies Schema;

export function addBenchCommand(program: Command): void {
  const command = program.command('bench').description('Load a running service and report');
  addSettings(command, benchSchema).action(async () => {
    const settings = settingsOf(command, benchSchema);
    const service = serviceOf({ ...settings, transport: 'push', retryFor: 0 });
    const signer = new Signer();
    const trusted = [...rootCertificates, String(service.options.ca)];
    const options = { ...settings, origin: service.url, ca: trusted, transport: settings.protocol };
    options.subscribeToken = service.token ?? settings.subscribeToken;
    const crowd = new Crowd(belfryTarget(options, signer), signer);
    try {
      showProgress(`Connecting ${settings.receivers} receivers to ${service.url}`);
      await crowd.growTo(settings.receivers);
      const report = await crowd.load({
        ...settings,
        warmUpSeconds: settings.warmUp,
        progress: (seconds, delivered) =>
          showProgress(`${seconds.toFixed(0)} of ${settings.seconds} s: ${delivered} delivered`),
      });
      endProgress();
      console.log(settings.json ? JSON.stringify(report) : formatReport(report));
      if (report.missing > 0 || report.delivered === 0) process.exitCode = 1;
      await crowd.leave();
    } catch (cause) {
      const reason =
        cause instanceof AggregateError ? (cause.errors[0] as Error) : (cause as Error);
      throw new Error(`Cannot load ${service.url}: ${reason.message}`, { cause });
    } finally {
      crowd.drop();
    }
  });
}

function formatReport({
  delivered,
  perSecond,
  seconds,
  refused,
  missing,
  latency,
}: Report): string {
  const refusals = Object.entries(refused).map(([status, count]) => `${count} with ${status}`);
  const latencies = Object.entries(latency).map(([name, ms]) => `${name} ${ms.toFixed(1)} ms`);
  return table([
    ['Delivered', `${delivered} in ${seconds.toFixed(1)} s`],
    ['Messages a second', perSecond.toFixed(0)],
    ['Latency', latencies.join(', ')],
    ['Refused', refusals.join(', ') || 'none'],
    ['Accepted, not delivered', String(missing)],
  ]);
}
