import { isUtf8 } from 'node:buffer';
import type { Exchange } from '@belfry/listener';
import * as z from 'zod';
import { operation, type Operation } from '../api/operation.ts';
import { limits } from '../limits.ts';
import type { Sending } from '../sending.ts';
import { userPath } from '../users/schemas.ts';
import { notificationNotFound } from './history-operations.ts';
import { content, notification, notificationPath, sendingHeaders } from './schemas.ts';

const accepted = {
  202: {
    description: 'It is stored, and reaches an end state for every subscription',
    schema: z.object({ id: z.string() }),
  },
};

export function sendingOperations(sending: Sending): Operation[] {
  return [
    operation({
      method: 'POST',
      path: '/notifications',
      access: 'key',
      described: { id: 'send', summary: 'Send to users, to a tag or to all', answers: accepted },
      headers: sendingHeaders,
      body: notification,
      maxBodyBytes: limits.audienceBodyBytes,
      async handle({ caller: { app }, headers, body, step }) {
        const id = await sending.send(app, body, headers['Idempotency-Key'], step);
        return { status: 202, body: { id } };
      },
    }),
    operation({
      method: 'POST',
      path: '/users/{user}/notifications',
      access: 'key',
      described: {
        id: 'sendToUser',
        summary: 'Send to one user. Under any type but JSON, the body is the text to show.',
        answers: accepted,
      },
      params: userPath,
      headers: sendingHeaders.extend({
        Title: z.string().optional().describe('The title, beside a body of text'),
      }),
      body: content,
      fromText: (text, exchange) => ({ body: text.trimEnd(), title: titleOf(exchange) }),
      async handle({ caller: { app }, params, headers, body, step }) {
        const given = { to: { users: [params.user] }, ...body };
        const id = await sending.send(app, given, headers['Idempotency-Key'], step);
        return { status: 202, body: { id } };
      },
    }),
    operation({
      method: 'DELETE',
      path: '/notifications/{id}',
      access: 'key',
      described: {
        id: 'cancelNotification',
        summary: 'Cancel what has not left',
        answers: { 204: { description: 'No more pushes begin' } },
      },
      params: notificationPath,
      async handle({ caller, params }) {
        if (!(await sending.cancel(caller.app.id, params.id))) throw notificationNotFound();
        return { status: 204 };
      },
    }),
  ];
}

/** curl sends a header as UTF-8, which Node reads as Latin-1. Other clients mean Latin-1. */
function titleOf(exchange: Exchange): string | undefined {
  const title = exchange.header('title');
  if (title === undefined || /[^\0-\xff]/.test(title)) return title;
  const bytes = Buffer.from(title, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : title;
}
