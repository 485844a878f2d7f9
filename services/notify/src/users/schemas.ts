import { ECDH } from 'node:crypto';
import { decodeBase64, parseUuid, publicKeyForm } from '@belfry/protocol';
import * as z from 'zod';
import { destinationUrl } from '../api/destination.ts';
import { fields, shortText, textAs } from '../api/fields.ts';
import { limits } from '../limits.ts';

/** Clients and proxies take the two that are refused for steps in a path, however they are encoded. */
export const userId = shortText("a user's id").refine(
  (id) => id !== '.' && id !== '..',
  'another id than "." or "..", which no URL can carry',
);

export const tag = shortText('a tag');

export const userPath = z.object({ user: userId });

export const subscriptionPath = z.object({
  user: userId,
  id: textAs('the id that adding the subscription gave', parseUuid),
});

export const tagList = fields({
  tags: z
    .array(tag, 'a list of tags')
    .max(limits.tagsOfUser, `a list of at most ${limits.tagsOfUser} tags`),
});

/** As `PushSubscription.toJSON()` gives it. */
export const pushSubscription = fields({
  endpoint: destinationUrl("the subscription's"),
  expirationTime: z.number('a number or null').nullish().describe('Taken, and not used'),
  keys: fields(
    {
      p256dh: textAs(`the subscription's key: ${publicKeyForm}`, pointIn),
      auth: textAs("the subscription's secret: 16 bytes in base64url", (text) => {
        const secret = decodeBase64(text);
        return secret?.length === 16 ? secret : undefined;
      }),
    },
    'an object with p256dh and auth',
  ),
});

export type PushSubscription = z.output<typeof pushSubscription>;

function pointIn(text: string): Buffer | undefined {
  const point = decodeBase64(text);
  if (point?.length !== 65 || point[0] !== 4) return undefined;
  try {
    // Several times faster than making a key of it, which an import of a million would feel.
    ECDH.convertKey(point, 'prime256v1');
    return point;
  } catch {
    return undefined; // The point is not on the curve.
  }
}
