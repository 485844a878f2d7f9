import * as z from 'zod';
import { parseJsonObject } from '../text.ts';
import { parseUuid } from '../tokens.ts';
import { Closing } from './closings.ts';

export const subprotocol = 'push-notification';

export const pingFrame = z.object({ messageType: z.literal('ping') });

/** A uaid that could never have been given out is as good as none: its sender gets a new one. */
export const uaidField = z
  .unknown()
  .optional()
  .transform((uaid) => (typeof uaid === 'string' ? parseUuid(uaid) : undefined));

/** Reads a frame of either dialect. Unknown fields are ignored, and `{}` is a ping. */
export function parseFrame<Frame>(
  text: string,
  schema: z.ZodType<Frame>,
  parseJson?: (text: string) => unknown,
): Frame {
  const object = parseJsonObject(text, parseJson);
  if (!object) throw new Closing('invalid_json');
  const isEmpty = object.messageType === undefined && Object.keys(object).length === 0;
  const parsed = schema.safeParse(isEmpty ? { messageType: 'ping' } : object);
  if (parsed.success) return parsed.data;
  // A path is made of the schema's own names and of indexes.
  throw new Closing('invalid_frame', `check ${parsed.error.issues[0]?.path.join('.')}`);
}
