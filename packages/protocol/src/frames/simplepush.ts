import { LosslessNumber, parse, stringify } from 'lossless-json';
import * as z from 'zod';
import type { Message } from '../message.ts';
import { parseUuid } from '../tokens.ts';
import { parseFrame, pingFrame, uaidField } from './frame.ts';

/** The draft has no status for a bad channel id in `register`, so that closes the socket. */
const channelId = z.string().refine((text) => parseUuid(text) !== undefined);

/** As decimal text: `JSON.parse` would round a version above 2^53. */
const version = z.union([z.instanceof(LosslessNumber).transform(String), z.string()]);

const schema = z.discriminatedUnion('messageType', [
  z.object({
    messageType: z.literal('hello'),
    uaid: uaidField,
    channelIDs: z.array(z.string()).nullish(),
  }),
  z.object({ messageType: z.literal('register'), channelID: channelId }),
  z.object({ messageType: z.literal('unregister'), channelID: z.string() }),
  z.object({
    messageType: z.literal('ack'),
    updates: z.array(z.object({ channelID: z.string(), version })),
  }),
  // Not in the draft, but Firefox sends them in this dialect too.
  z.object({ messageType: z.literal(['nack', 'broadcast_subscribe']) }),
  pingFrame,
]);

export type SimplePushFrame = z.infer<typeof schema>;

export function parseSimplePushFrame(text: string): SimplePushFrame {
  return parseFrame(text, schema, parse);
}

/** SimplePush section 6.5.3. */
export function updatesFrame(messages: readonly Message[]): string {
  const updates = messages.map((message) => ({
    channelID: message.channel,
    version: BigInt(message.version ?? 0),
  }));
  return stringify({ messageType: 'notification', updates }) ?? '';
}
