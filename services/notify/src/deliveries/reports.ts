import { columnsOf } from '@belfry/outbound';
import { Problem } from '@belfry/protocol';
import { Batcher, type Database } from '@belfry/store';
import * as z from 'zod';
import { fields } from '../api/fields.ts';
import { operation, type Operation } from '../api/operation.ts';
import { parseReportToken, reportsPath, type ReportToken } from './report-url.ts';

const events = ['delivered', 'opened'] as const;

type Report = ReportToken & { event: (typeof events)[number] };

const statement = {
  name: 'notify-report',
  batched: true,
  text: 'select belfry.notify_report($1, $2, $3, $4) as place',
};

/** Where a device says what became of a push. An announcement brings many at once. */
export function reportOperation(database: Database): Operation {
  const reports = new Batcher<Report, boolean>({
    capacity: 256,
    maxWaiting: 20_000,
    async run(batch) {
      const values = columnsOf(batch, 'notification', 'n', 'secret', 'event');
      const rows = await database.query<{ place: number }>(statement, values);
      const known = new Set(rows.map(({ place }) => place));
      return batch.map((_, index) => known.has(index + 1));
    },
  });
  return operation({
    method: 'POST',
    path: `${reportsPath}{token}`,
    access: 'none',
    forPages: true,
    described: {
      id: 'report',
      summary: 'Say that a push has arrived, or was clicked. Each push has its own such URL.',
      answers: { 204: { description: 'It is stored. A state never goes backwards.' } },
    },
    params: z.object({ token: z.string() }),
    body: fields({ event: z.enum(events, '"delivered" or "opened"') }),
    maxBodyBytes: 1_024,
    async handle({ params, body }) {
      const token = parseReportToken(params.token);
      if (token && (await reports.add({ ...token, ...body }))) return { status: 204 };
      const detail = 'This is no report URL, or the history of its delivery has ended.';
      throw new Problem('delivery_not_found', detail);
    },
  });
}
