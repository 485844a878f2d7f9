import { Problem } from '@belfry/protocol';
import * as z from 'zod';
import type { ConsoleContext } from './context.ts';
import type { DevicesQuery } from './devices-query.ts';
import { titleOf } from './history.ts';
import { devicesOnPage, idPattern, type DevicePage, type Inspection } from './wire.ts';

export const deviceQuery = z.object({
  id: z.string().regex(idPattern, 'expected 8 to 32 hex digits'),
});

/* The answers of the control API. The console has no login, so only the fields that are named here
   reach a page, whatever the API may come to hold. */

const text = z.string().default('');
const texts = z.array(z.string()).default([]);
const number = z.coerce.number().default(0);
const flag = z.boolean().default(false);

const device = z.object({
  id: text,
  invitation: text,
  kind: text,
  connectedTo: texts,
  seenAt: number,
  subscriptions: number,
  backlog: number,
  bridge: z
    .object({ app: text, takenAt: number, failedAt: number, failure: text, reason: text })
    .nullish(),
});

const page = z.object({
  devices: z.array(device).default([]),
  next: text,
  total: number,
  warnings: texts,
});

const waitingMessage = z.object({
  acceptedAt: number,
  expiresAt: number,
  urgency: text,
  bytes: number,
  hasTopic: flag,
  wantsReceipt: flag,
});

const event = z.object({ at: number, node: text });
const refusal = event
  .extend({ id: text, code: text, status: number, detail: text, count: number, outdated: flag })
  .transform((one) => ({ ...one, title: titleOf(one.code) }));

const inspection = z.object({
  device,
  subscriptionId: text,
  restricted: flag,
  connectedTo: texts,
  waitingCount: number,
  waiting: z.array(waitingMessage).default([]),
  lastAccepted: z.object({ at: number, ttl: z.number().optional() }).nullish(),
  lastDelivery: event
    .extend({ subscriptionId: text, unacknowledged: flag, answer: text })
    .nullish(),
  lastDisconnect: event.extend({ cause: text }).nullish(),
  lastRefusals: z.array(refusal).default([]),
  warnings: texts,
});

/** Up to this many, the list can afford to say what is wrong with each. */
const fewDevices = 100;
const countedAtMost = 1_000;

export async function listDevices(
  context: ConsoleContext,
  query: DevicesQuery,
): Promise<DevicePage> {
  const list = async (after: string, limit: number): Promise<z.output<typeof page>> => {
    const request = { ...query, invitation: '', invitationPart: query.invitation, after, limit };
    return page.parse(await context.devices(request));
  };
  const found = await list(query.after, devicesOnPage);
  const isFiltered = Object.values({ ...query, after: '' }).some(Boolean);
  const isWhole = !query.after && !found.next;
  const counted = isFiltered && (isWhole ? found : await list('', countedAtMost));
  const matches = counted
    ? { count: counted.devices.length, more: counted.next !== '' }
    : undefined;
  const asked = (found.total <= fewDevices || query.refused ? found.devices : []).map(({ id }) =>
    inspectDevice(context, id).catch((error: unknown) => {
      // It has been removed since it was listed.
      if (error instanceof Problem && error.status === 404) return [];
      throw error;
    }),
  );
  return { ...found, matches, inspections: (await Promise.all(asked)).flat(), now: context.now() };
}

export async function inspectDevice(
  { inspect, now }: ConsoleContext,
  id: string,
): Promise<Inspection> {
  return { ...inspection.parse(await inspect(id)), now: now() };
}
