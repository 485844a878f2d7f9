import type { ReceivedResponse } from '@belfry/cluster';
import { table } from '../table.ts';
import { timeOf, warningLine } from './format.ts';

type Inspection = ReceivedResponse<'InspectDestination'>;

export function formatDestination({ states, warnings }: Inspection): string {
  const parts = states.map((state) =>
    table([
      ['Sender', `${state.sender} on ${state.node}`],
      ['Paused', pauseOf(state.pausedUntil)],
      ['Under way', String(state.underWay)],
      ['Last taken', state.takenAt ? timeOf(state.takenAt) : 'none'],
      [
        'Last failure',
        state.failedAt ? `${timeOf(state.failedAt)}, ${state.failure}: ${state.reason}` : 'none',
      ],
    ]),
  );
  const told = parts.join('\n\n') || 'No running node remembers sending to this destination.';
  return [told, ...warnings.map(warningLine)].join('\n');
}

function pauseOf(until: number): string {
  if (!until) return 'no';
  return until > Date.now() ? `until ${timeOf(until)}` : 'yes, but for single trials';
}
