import { monitorEventLoopDelay, type IntervalHistogram } from 'node:perf_hooks';
import type { Parts } from '../wiring/parts.ts';

const windowMs = 10_000;
/** Each sample wakes the process. */
const sampleEveryMs = { usual: 20, resting: 200 };

/**
 * Returns a way to read the 99th percentile of the event loop's delay, in seconds. It has windows of
 * its own, so that two readers do not reset each other's figure.
 */
export function watchEventLoop({ teardown, backEnds }: Parts): () => number {
  const [usual, resting] = [sampleEveryMs.usual, sampleEveryMs.resting].map((resolution) =>
    monitorEventLoopDelay({ resolution }),
  ) as [IntervalHistogram, IntervalHistogram];
  let delays = usual;
  let previous: number | undefined;

  function current(): number {
    const resolution = delays === usual ? sampleEveryMs.usual : sampleEveryMs.resting;
    return Math.max(0, delays.percentile(99) / 1e6 - resolution) / 1000;
  }

  const timer = setInterval(() => {
    previous = current();
    const next = backEnds.database.rest.resting ? resting : usual;
    if (next !== delays) delays.disable();
    delays = next;
    delays.reset();
    delays.enable();
  }, windowMs);
  delays.enable();
  teardown.add(() => {
    clearInterval(timer);
    delays.disable();
  });
  return () => previous ?? current();
}
