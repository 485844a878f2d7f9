import * as z from 'zod';

const name = z
  .string()
  .max(300)
  .regex(/^\P{Cc}*$/u, 'expected no control character')
  .default('');

export const devicesQuery = z.object({
  /** Any part of the name. */
  invitation: name.transform((text) => text.trim()),
  kind: z.enum(['', 'websocket', 'simplepush', 'http', 'apns', 'fcm']).default(''),
  state: z.enum(['', 'connected', 'offline']).default(''),
  node: name,
  waiting: z.stringbool().default(false),
  refused: z.stringbool().default(false),
  after: z
    .string()
    .regex(/^([\da-f]{32})?$/, 'expected the `next` of the page before')
    .default(''),
});
export type DevicesQuery = z.infer<typeof devicesQuery>;
