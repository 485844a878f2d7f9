import { InvalidArgument, NotFound, type ControlHandlers, type ResponseOf } from '@belfry/cluster';
import { appNamed, makeLink, notifyLimits, userId, type NotifyContext } from '@belfry/notify';
import { parseInvitationName } from '@belfry/protocol';

export function linkHandlers(context: NotifyContext): Pick<ControlHandlers, 'MakeLink'> {
  return {
    async MakeLink({ name, user, ttl }): Promise<ResponseOf<'MakeLink'>> {
      const [fault] = userId.safeParse(user).error?.issues ?? [];
      if (fault) throw new InvalidArgument(`The user must be ${fault.message}.`);
      if (ttl < 1 || ttl > notifyLimits.linkSeconds) {
        throw new InvalidArgument(`A link can last 1 to ${notifyLimits.linkSeconds} seconds.`);
      }
      const app = await appNamed(context.database, parseInvitationName(name) ?? '');
      if (!app) throw new NotFound('No app has this name. "belfry admin app list" shows them.');
      return makeLink(context, { app, user, ttl });
    },
  };
}
