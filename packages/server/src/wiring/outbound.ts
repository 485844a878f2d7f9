import type { Report } from '@belfry/outbound';
import type { Parts } from './parts.ts';

/** Of the senders that run on this node now. */
export function reportsOf({ fanOut, bridge }: Parts): Report[] {
  return [fanOut?.report, bridge?.report].filter((report) => report !== undefined);
}
