import { Problem } from '@belfry/protocol';
import * as z from 'zod';
import { appRemoved } from '../api/doorkeeper.ts';
import { fields, formatTime, time } from '../api/fields.ts';
import { operation, type Operation } from '../api/operation.ts';
import { checkDestination, destinationUrl } from '../api/destination.ts';
import type { NotifyContext } from '../context.ts';
import { states } from '../deliveries/states.ts';
import { removeEventsOfApp } from './removal.ts';
import { eventTypeOf, formatSecret } from './request.ts';
import { readWebhook, removeWebhook, setWebhook } from './webhook.ts';

const changes = states.filter((state) => state !== 'pending');
const types = changes.map(eventTypeOf);

const wanted = fields({
  url: destinationUrl("the receiver's"),
  events: z
    .array(z.enum(types, `one of ${types.join(', ')}`), 'a list of types of event')
    .min(1, 'a list of at least one type of event, or be left out for all')
    .default(types),
});

const described = z.object({
  url: z.string(),
  events: z.array(z.enum(types)),
  disabled: z.boolean().describe('Its receiver has answered 410. Set it again to enable it.'),
  lastFailure: z.object({ at: time, reason: z.string() }).nullable(),
});

/** `onSet` hears the name of each app whose receiver may have been mended. */
export function webhookOperations(
  { database, guard }: NotifyContext,
  onSet: (app: string) => void,
): Operation[] {
  return [
    operation({
      method: 'PUT',
      path: '/webhook',
      access: 'key',
      described: {
        id: 'setWebhook',
        summary: "Have each change of a delivery's state posted to a URL",
        answers: {
          200: {
            description: 'What the events are signed with. It stays until the webhook is removed.',
            schema: z.object({ secret: z.string() }),
          },
        },
      },
      body: wanted,
      async handle({ caller: { app }, body: { url, events } }) {
        checkDestination(guard, url, 'url');
        const chosen = changes.filter((state) => events.includes(eventTypeOf(state)));
        const secret = await setWebhook(database, app.id, { url: url.href, states: chosen });
        if (!secret) throw appRemoved();
        onSet(app.name);
        return { status: 200, body: { secret: formatSecret(secret) } };
      },
    }),
    operation({
      method: 'GET',
      path: '/webhook',
      access: 'key',
      described: {
        id: 'getWebhook',
        summary: 'Read the webhook, and its latest failure',
        answers: { 200: { description: 'The webhook', schema: described } },
      },
      async handle({ caller }) {
        const found = await readWebhook(database, caller.app.id);
        if (!found) throw new Problem('webhook_not_found', 'Set one with PUT, and its "url".');
        const { url, disabledAt, failedAt, failure: reason } = found;
        const events = found.states.map(eventTypeOf);
        const lastFailure = failedAt === null ? null : { at: formatTime(failedAt), reason };
        return { status: 200, body: { url, events, disabled: disabledAt !== null, lastFailure } };
      },
    }),
    operation({
      method: 'DELETE',
      path: '/webhook',
      access: 'key',
      described: {
        id: 'removeWebhook',
        summary: 'Remove the webhook, with its secret and the events that wait',
        answers: { 204: { description: 'The app has no webhook' } },
      },
      async handle({ caller }) {
        await removeWebhook(database, caller.app.id);
        await removeEventsOfApp(database, caller.app.id);
        return { status: 204 };
      },
    }),
  ];
}
