import { AlreadyExists, InvalidArgument } from '@belfry/cluster';
import type { ControlHandlers, ResponseOf } from '@belfry/cluster';
import { createApp, notifyLimits, type NotifyContext } from '@belfry/notify';
import { invitationNameRule, parseInvitationName, parseUuid } from '@belfry/protocol';

export function appHandlers({ database }: NotifyContext): Pick<ControlHandlers, 'CreateApp'> {
  return {
    async CreateApp(request): Promise<ResponseOf<'CreateApp'>> {
      const [name, keyId] = [parseInvitationName(request.name), parseUuid(request.keyId)];
      if (name === undefined) throw new InvalidArgument(invitationNameRule);
      if (!keyId) throw new InvalidArgument('The id of a key has 32 hex digits.');
      const creation = await createApp(database, {
        name,
        keyId,
        site: request.site || undefined,
        subject: request.subject || undefined,
        vapidPrivateKey: request.vapidPrivateKey || undefined,
      });
      if (creation.outcome === 'created') return { vapidPublicKey: creation.vapidPublicKey };
      if (creation.outcome === 'name taken')
        throw new AlreadyExists('An app has this name already.');
      throw new InvalidArgument(`There are ${notifyLimits.apps} apps, which is the most.`);
    },
  };
}
