import type { Timings } from '@belfry/delivery';
import type { Attributes, Meter } from '@opentelemetry/api';
import type { RecentLatencies } from './latencies.ts';

const seconds = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const connected = { agent: 'connected' };
const offline = { agent: 'offline' };

/** The histograms, which unlike other metrics are fed as things happen. */
export function timingsOn(meters: readonly Meter[], recent: RecentLatencies): Timings {
  function histogram(
    name: string,
    description: string,
    explicitBucketBoundaries: number[],
  ): (value: number, attributes?: Attributes) => void {
    const options = { description, advice: { explicitBucketBoundaries } };
    const histograms = meters.map((meter) => meter.createHistogram(`belfry_${name}`, options));
    return (value, attributes) => {
      for (const one of histograms) one.record(value, attributes);
    };
  }

  const accept = histogram('accept_duration_seconds', 'From a parsed push to its answer', seconds);
  const delivery = histogram(
    'delivery_latency_seconds',
    'From the commit to the first delivery on a connection, by whether that was open by then',
    [...seconds, 30, 60, 120, 300, 600, 1_800, 3_600, 21_600, 86_400],
  );
  const batch = histogram(
    'batch_size',
    'Requests in one statement',
    [1, 2, 4, 8, 16, 32, 64, 128, 256, 512],
  );
  return {
    accepted(ms): void {
      accept(ms / 1000);
      recent.accept.record(ms);
    },
    delivered(ms, wasOffline): void {
      delivery(ms / 1000, wasOffline ? offline : connected);
      if (!wasOffline) recent.delivery.record(ms);
    },
    batched: (operation, size) => batch(size, { operation }),
  };
}
