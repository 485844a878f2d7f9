import type { ReceivedResponse, RequestOf } from '@belfry/cluster';
import { bare, idOf, parseIdPrefix, prefixes, shortId, tokenInDamaged } from '@belfry/protocol';
import { UsageError } from '@belfry/settings';
import { Option, type Command } from 'commander';
import { table } from '../table.ts';
import type { Ask, Call } from './ask.ts';
import { formatDestination } from './destination.ts';
import { counted, timeOf, warningLine } from './format.ts';
import { formatInspection, kindOf, type Bridged } from './inspection.ts';
import { invitationName } from './invitations.ts';

type Page = ReceivedResponse<'Devices'>;

interface ListOptions {
  invitation?: string;
  kind?: string;
  node?: string;
  connected?: boolean;
  offline?: boolean;
  waiting?: boolean;
  refused?: boolean;
  after?: string;
  limit: string;
}

const idArgument = ['<id or push URL>', 'An id from devices or the log, or an endpoint'] as const;

export function addDeviceCommands(admin: Command, ask: Ask): void {
  admin
    .command('devices')
    .description('List devices: whose they are, where they are connected, and what waits for them')
    .option('--invitation <name>', 'Only those of this invitation')
    .option('--kind <kind>', 'Only those of this kind: websocket, simplepush, http, apns or fcm')
    .option('--node <name>', 'Only those that are connected to this node')
    .option('--connected', 'Only those that are connected')
    .addOption(new Option('--offline', 'Only those that are not').conflicts(['connected', 'node']))
    .option('--waiting', 'Only those with a backlog')
    .option('--refused', 'Only those with a refusal that no accepted message has followed')
    .option('--limit <n>', 'Devices on a page', '50')
    .option('--after <id>', 'Begin after this device')
    .action((options: ListOptions) => {
      const request = requestOf(options);
      return ask((call) => fullPage(call, request), formatDevices);
    });

  admin
    .command('inspect')
    .description('Show why a device gets nothing: its connection, deliveries, refusals and backlog')
    .argument(
      '<id or URL>',
      'An id from devices or the log, an endpoint, or the origin of a push service',
    )
    .action((text: string) => {
      const name = originIn(text);
      if (name) return ask((call) => call('InspectDestination', { name }), formatDestination);
      const id = idIn(text);
      // A node of release 0.1 knows only the first field.
      return ask((call) => call('Inspect', { subscriptionId: id, id }), formatInspection);
    });

  admin
    .command('remove')
    .description(
      'Remove a device with all its subscriptions, and write the 410 receipts that are due',
    )
    .argument(...idArgument)
    .action((text: string) => {
      const id = idIn(text);
      return ask((call) => call('Remove', { id }), formatRemoved);
    });
}

/** Only the origin itself: any other URL may be a push URL that was damaged. */
function originIn(text: string): string | undefined {
  const url = URL.parse(text.trim());
  return url?.href === `${url?.origin}/` ? url.origin : undefined;
}

/** A push URL is hashed here, so that its token is not sent. */
function idIn(text: string): string {
  const token = tokenInDamaged(bare(text.trim()), prefixes.push);
  const id = token ? idOf('push', token) : parseIdPrefix(text);
  if (id) return id;
  throw new UsageError(
    `That is not a push URL, which ends in ${prefixes.push}<token>, nor an id of 8 to 32 hex digits. To inspect another push service, give its origin alone.`,
  );
}

function requestOf(options: ListOptions): RequestOf<'Devices'> & { limit: number } {
  const { invitation, connected, offline, ...rest } = options;
  if (!/^[1-9]\d{0,6}$/.test(options.limit)) {
    throw new UsageError('--limit must be a whole number from 1 to 9999999.');
  }
  return {
    ...rest,
    invitation: invitation === undefined ? '' : invitationName(invitation),
    state: connected ? 'connected' : offline ? 'offline' : '',
    limit: Number(options.limit),
  };
}

/** A node may answer with less than it was asked for. */
async function fullPage(call: Call, request: ReturnType<typeof requestOf>): Promise<Page> {
  const page = await call('Devices', request);
  while (page.next && page.devices.length < request.limit) {
    const limit = request.limit - page.devices.length;
    const more = await call('Devices', { ...request, after: page.next, limit });
    page.devices.push(...more.devices);
    page.next = more.next;
    page.warnings = [...new Set([...page.warnings, ...more.warnings])];
  }
  return page;
}

function formatDevices({ devices, next, total, warnings }: Page): string {
  const absent = warnings.length > 0 ? '?' : '-';
  const listing = table([
    ['ID', 'INVITATION', 'KIND', 'NODE', 'LAST SEEN', 'SUBSCRIPTIONS', 'BACKLOG'],
    ...devices.map((device) => [
      shortId(device.id),
      device.invitation || '-',
      kindOf(device),
      device.bridge ? bridgeStateOf(device.bridge) : device.connectedTo.join(',') || absent,
      device.connectedTo.length > 0 ? 'now' : timeOf(device.seenAt),
      String(device.subscriptions),
      String(device.backlog),
    ]),
  ]);
  const more = next && ` For the next page, add --after ${next}`;
  const summary = `${devices.length} of ${counted(total, 'device')}.${more}`;
  return [listing, '', summary, ...warnings.map(warningLine)].join('\n');
}

/** In the place of a node, which a bridged device never has. */
function bridgeStateOf({ takenAt, failedAt, failure }: Bridged): string {
  return failedAt > takenAt ? `bridge, ${failure}` : 'bridge';
}

function formatRemoved({ device }: ReceivedResponse<'Remove'>): string {
  const { id = '', subscriptions = 0, backlog = 0 } = device ?? {};
  return `Removed device ${shortId(id)}, with ${counted(subscriptions, 'subscription')} and ${counted(backlog, 'waiting message')}.`;
}
