import { isJsonObject, parseUuid, urgencyNames } from '@belfry/protocol';
import * as z from 'zod';
import { fields, shortText, textAs } from '../api/fields.ts';
import { limits } from '../limits.ts';
import { tag, userId } from '../users/schemas.ts';

const audienceForm = 'one of {"users": […]}, {"tag": "…"} and {"all": true}';
const usersForm = `a list of 1 to ${limits.namedUsers} users' ids`;

const audience = fields(
  {
    users: z.array(userId, usersForm).min(1, usersForm).max(limits.namedUsers, usersForm),
    tag,
    all: z.literal(true, 'true'),
  },
  audienceForm,
)
  .partial()
  .refine((to) => Object.keys(to).length === 1, audienceForm)
  .meta({ minProperties: 1, maxProperties: 1 });

const link = textAs('an http: or https: URL, or a path of the site that begins with "/"', (text) =>
  /^\/(?![/\\])\S*$/.test(text) ? text : webUrl(text),
);

const ttlForm = `a whole number of seconds from 0 to ${limits.ttl}`;

const contentFields = {
  title: z.string('text').optional().describe("The app's name, unless given"),
  body: z.string('text').optional(),
  url: link.optional().describe("What a click opens. The app's site, unless given."),
  icon: link.optional(),
  image: link.optional(),
  data: z
    .unknown()
    .refine(isJsonObject, 'an object')
    .meta({ type: 'object', description: "For the site's own service worker" })
    .optional(),
  payload: z.string('text').optional().describe('Stands in for all content, and is sent as it is'),
  ttl: z.int(ttlForm).min(0, ttlForm).max(limits.ttl, ttlForm).default(86_400),
  urgency: z.enum(urgencyNames, `one of ${urgencyNames.join(', ')}`).default('normal'),
  topic: shortText('a topic').optional().describe('Replaces what waits under the same topic'),
  sendAt: textAs('a time with a zone, such as 2030-01-31T09:00:00+01:00', timeIn)
    .meta({ format: 'date-time', description: 'The audience and the TTL count from then' })
    .optional(),
};

export const content = fields(contentFields);
export const notification = fields({ to: audience, ...contentFields });

export type Content = z.output<typeof content>;
export type NewNotification = z.output<typeof notification>;

/** What cannot be an id is looked for as one that no notification has, and so gets its 404. */
export const notificationPath = z.object({
  id: z.string().transform((text) => parseUuid(text) ?? '0'.repeat(32)),
});

export const sendingHeaders = z.object({
  'Idempotency-Key': shortText('a key', limits.idempotencyKey)
    .optional()
    .describe("A repeated request gets the first one's id"),
});

function webUrl(text: string): string | undefined {
  const url = URL.parse(text);
  return url && /^https?:$/.test(url.protocol) ? url.href : undefined;
}

const rfc3339 = z.iso.datetime({ offset: true });

function timeIn(text: string): number | undefined {
  // RFC 3339 allows small letters, and a space for the T.
  const usual = text.toUpperCase().replace(' ', 'T');
  return rfc3339.safeParse(usual).success ? Date.parse(usual) : undefined;
}
