import { AlreadyExists, InvalidArgument, NotFound } from '@belfry/cluster';
import type { ControlHandlers, ResponseOf } from '@belfry/cluster';
import { invitationNameRule, parseInvitationName, parseUuid } from '@belfry/protocol';
import { createInvitation, invitationsAfter } from '@belfry/store';
import type { Controlled } from '../controlled.ts';
import { Peers } from '../peers.ts';
import type { Inquiry } from './context.ts';
import { inspectNamed, resolve } from './inspect.ts';
import { listDevices } from './list.ts';
import { connectedHere, recallHere } from './presence.ts';

type DeviceMethod = 'Inspect' | 'Devices' | 'Remove' | 'Recall' | 'Connected' | 'Refused';
type InvitationMethod = 'Invite' | 'Invitations' | 'Revoke';

export function deviceHandlers(node: Controlled): Pick<ControlHandlers, DeviceMethod> {
  const { control, database, delivery } = node;
  const self = control.self.name;

  async function inquire(): Promise<Inquiry> {
    return { self, database, delivery, peers: await Peers.find(node) };
  }

  return {
    Recall: ({ ids }) => recallHere(delivery, self, ids),
    Connected: ({ after, limit }) => ({ setIds: connectedHere(delivery, after, limit) }),
    Refused: () => ({ refusedAt: delivery.journal.refusedAt() }),
    Devices: async (request) => listDevices(await inquire(), request),

    async Inspect({ id, subscriptionId }): Promise<ResponseOf<'Inspect'>> {
      return inspectNamed(await inquire(), await resolve(database, id || subscriptionId));
    },

    async Remove({ id }): Promise<ResponseOf<'Remove'>> {
      const named = await resolve(database, id);
      const { device } = await inspectNamed(await inquire(), named);
      await delivery.subscriptions.removeAll([named.setId], []);
      return { device };
    },
  };
}

export function invitationHandlers({
  database,
  delivery,
  origins,
}: Controlled): Pick<ControlHandlers, InvitationMethod> {
  return {
    async Invite(request): Promise<ResponseOf<'Invite'>> {
      const id = parseUuid(request.id);
      if (!id) throw new InvalidArgument('The id of an invitation has 32 hex digits.');
      if (await createInvitation(database, id, nameOf(request))) {
        return { url: origins.connection, open: delivery.gate.open };
      }
      throw new AlreadyExists(
        'An invitation has this name already, and its URL cannot be shown again. Choose another name; or revoke that one first, which removes its devices.',
      );
    },

    Invitations: async ({ after }) => ({ invitations: await invitationsAfter(database, after) }),

    async Revoke(request): Promise<ResponseOf<'Revoke'>> {
      const progress = await delivery.revoke(nameOf(request));
      if (progress) return progress;
      throw new NotFound('There is no such invitation. "belfry admin invitations" lists them.');
    },
  };
}

function nameOf(request: { name: string }): string {
  const name = parseInvitationName(request.name);
  if (name === undefined) throw new InvalidArgument(invitationNameRule);
  return name;
}
