import { parseUuid, Problem } from '@belfry/protocol';
import type { Database } from '@belfry/store';
import * as z from 'zod';
import { fields, formatTime, time } from '../api/fields.ts';
import { cursor, limit, listOf, pageOf } from '../api/lists.ts';
import { operation, type Operation } from '../api/operation.ts';
import { countsOf, states } from '../deliveries/states.ts';
import { userPath } from '../users/schemas.ts';
import { listDeliveries, listOfUser, notificationStates, readNotification } from './read.ts';
import type { Delivery, Summary } from './read.ts';
import { notificationPath } from './schemas.ts';

const summary = {
  id: z.string(),
  state: z.enum(notificationStates),
  createdAt: time,
  sendAt: time,
};

const counted = z.object({
  ...summary,
  counts: z.object(Object.fromEntries(states.map((state) => [state, z.int()]))),
  noSubscription: z.int().describe('The users of the audience who had no subscription'),
});

const delivery = z.object({
  user: z.string(),
  subscription: z.string(),
  state: z.enum(states),
  reason: z.string().nullable().describe("The push service's last answer, if it took no push"),
  at: time,
});

/** What became of notifications. */
export function historyOperations(database: Database): Operation[] {
  return [
    operation({
      method: 'GET',
      path: '/notifications/{id}',
      access: 'key',
      described: {
        id: 'getNotification',
        summary: "Read a notification's state, and how many deliveries are in each of theirs",
        answers: { 200: { description: 'The notification', schema: counted } },
      },
      params: notificationPath,
      async handle({ caller, params }) {
        const found = await readNotification(database, caller.app.id, params.id);
        if (!found) throw notificationNotFound();
        const { counts, noSubscription } = found;
        const body = { ...formatSummary(found), counts: countsOf(counts), noSubscription };
        return { status: 200, body };
      },
    }),
    operation({
      method: 'GET',
      path: '/notifications/{id}/deliveries',
      access: 'key',
      described: {
        id: 'listDeliveries',
        summary: "List a notification's deliveries",
        answers: { 200: { description: 'A page of them', schema: listOf(delivery) } },
      },
      params: notificationPath,
      query: fields({
        state: z.enum(states, `one of ${states.join(', ')}`).optional(),
        after: cursor((text) => (/^\d{1,9}$/.test(text) ? Number(text) : undefined)),
        limit,
      }),
      async handle({ caller, params, query }) {
        const wanted = { ...query, most: query.limit + 1 };
        const rows = await listDeliveries(database, caller.app.id, params.id, wanted);
        if (!rows) throw notificationNotFound();
        return { status: 200, body: pageOf(rows, query.limit, ({ n }) => `${n}`, formatDelivery) };
      },
    }),
    operation({
      method: 'GET',
      path: '/users/{user}/notifications',
      access: 'key',
      described: {
        id: 'listNotificationsOfUser',
        summary: "List a user's notifications, newest first, with that user's deliveries",
        answers: {
          200: {
            description: 'A page of them',
            schema: listOf(z.object({ ...summary, deliveries: z.array(delivery) })),
          },
        },
      },
      params: userPath,
      query: fields({ after: cursor(parseUuid), limit }),
      async handle({ caller, params, query }) {
        const wanted = { ...query, most: query.limit + 1 };
        const rows = await listOfUser(database, caller.app.id, params.user, wanted);
        const itemOf = (row: (typeof rows)[number]): object => ({
          ...formatSummary(row),
          deliveries: row.deliveries.map(formatDelivery),
        });
        return { status: 200, body: pageOf(rows, query.limit, ({ id }) => id, itemOf) };
      },
    }),
  ];
}

export function notificationNotFound(): Problem {
  const detail = 'This app has no such notification, or its history has ended.';
  return new Problem('notification_not_found', detail);
}

function formatSummary({ id, state, createdAt, sendAt }: Summary): object {
  return { id, state, createdAt: formatTime(createdAt), sendAt: formatTime(sendAt) };
}

function formatDelivery({ user, subscription, state, reason, at }: Delivery): object {
  return { user, subscription, state, reason, at: formatTime(at) };
}
