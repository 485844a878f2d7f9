import * as z from 'zod';
import type { Message } from '../message.ts';
import { broadcastsField } from './broadcasts.ts';
import { parseFrame, pingFrame, uaidField } from './frame.ts';

// A request that has an answer is refused in that answer, so its fields are checked by its handler.
const schema = z.discriminatedUnion('messageType', [
  z.object({
    messageType: z.literal('hello'),
    uaid: uaidField,
    broadcasts: broadcastsField,
    // Browsers send the first, and older ones the second. Neither is worth closing a socket over.
    use_webpush: z.unknown().optional().transform(Boolean),
    channelIDs: z.array(z.string()).optional().catch(undefined),
  }),
  z.object({
    messageType: z.literal('register'),
    channelID: z.string(),
    key: z.unknown().optional(),
  }),
  z.object({ messageType: z.literal('unregister'), channelID: z.string() }),
  z.object({
    messageType: z.literal('ack'),
    updates: z.array(z.object({ version: z.string(), code: z.number().nullish() })),
  }),
  z.object({ messageType: z.literal('forget') }),
  z.object({ messageType: z.literal('nack') }),
  z.object({ messageType: z.literal('urgency'), min: z.unknown().optional() }),
  z.object({ messageType: z.literal('broadcast_subscribe'), broadcasts: broadcastsField }),
  pingFrame,
]);

/** What Firefox and the UnifiedPush distributors send. */
export type WebPushFrame = z.infer<typeof schema>;

export function parseWebPushFrame(text: string): WebPushFrame {
  return parseFrame(text, schema);
}

/** 101 is "could not decrypt", and 102 "not delivered to the application". */
export function reportsFailure(ackCode: number | null | undefined): boolean {
  return ackCode === 101 || ackCode === 102;
}

/** The channel is a UUID, and the id and data are base64url: none of them needs escaping. */
export function notificationFrame(
  { channel, id, body, headers }: Message,
  alwaysData = false,
): string {
  const start = `{"messageType":"notification","channelID":"${channel}","version":"${id}"`;
  if (body.length === 0) return alwaysData ? `${start},"data":""}` : `${start}}`;
  const { encoding, encryption, crypto_key } = headers;
  const described = JSON.stringify({ encoding, encryption, crypto_key });
  return `${start},"data":"${body.toString('base64url')}","headers":${described}}`;
}
