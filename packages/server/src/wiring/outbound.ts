import type { Report } from '@belfry/outbound';
import type { Parts } from './parts.ts';

/** Of the senders that run on this node now. */
export function reportsOf({ fanOut, bridge, notify }: Parts): Report[] {
  const reports = [fanOut?.report, bridge?.report, ...(notify?.sending.workers?.reports ?? [])];
  return reports.filter((report) => report !== undefined);
}
