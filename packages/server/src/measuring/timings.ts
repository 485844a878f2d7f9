import type { Timings } from '@belfry/delivery';
import type { Attributes, Meter } from '@opentelemetry/api';
import type { RecentLatencies } from './latencies.ts';

const seconds = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const connected = { agent: 'connected' };
const offline = { agent: 'offline' };

type Histogram = (value: number, attributes?: Attributes) => void;

/** The histograms, which unlike other metrics are fed as things happen. */
export class MeterTimings implements Timings {
  readonly #recent: RecentLatencies;
  readonly #accept: Histogram;
  readonly #delivery: Histogram;
  readonly #batch: Histogram;

  constructor(meters: readonly Meter[], recent: RecentLatencies) {
    function histogram(name: string, description: string, bounds: number[]): Histogram {
      const options = { description, advice: { explicitBucketBoundaries: bounds } };
      const histograms = meters.map((meter) => meter.createHistogram(`belfry_${name}`, options));
      return (value, attributes) => {
        for (const one of histograms) one.record(value, attributes);
      };
    }

    this.#recent = recent;
    this.#accept = histogram(
      'accept_duration_seconds',
      'From a parsed push to its answer',
      seconds,
    );
    this.#delivery = histogram(
      'delivery_latency_seconds',
      'From the commit to the first delivery on a connection, by whether that was open by then',
      [...seconds, 30, 60, 120, 300, 600, 1_800, 3_600, 21_600, 86_400],
    );
    this.#batch = histogram(
      'batch_size',
      'Requests in one statement',
      [1, 2, 4, 8, 16, 32, 64, 128, 256, 512],
    );
  }

  accepted(ms: number): void {
    this.#accept(ms / 1000);
    this.#recent.accept.record(ms);
  }

  delivered(ms: number, wasOffline: boolean): void {
    this.#delivery(ms / 1000, wasOffline ? offline : connected);
    if (!wasOffline) this.#recent.delivery.record(ms);
  }

  batched(operation: string, size: number): void {
    this.#batch(size, { operation });
  }
}
