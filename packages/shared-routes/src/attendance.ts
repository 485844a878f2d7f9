import type { Scope } from '@belfry/delivery';
import type { Protocol } from '@belfry/listener';
import { shortId } from '@belfry/protocol';
import type { ServiceContext } from './service.ts';

/** What a client is connected to. A user agent that has not said hello has no id yet. */
type Target = Partial<Pick<Scope, 'id' | 'setId'>>;

export const pingUnanswered = 'A ping went unanswered';
export const notReading = 'The client does not read';

export function noteConnect({ log }: ServiceContext, protocol: Protocol, { id }: Target): void {
  log.debug({ id: id && shortId(id), protocol }, 'Connected');
}

/** `cause` is a sentence of our own, with no text of the client's. */
export function noteDisconnect(
  { log, delivery }: ServiceContext,
  protocol: Protocol,
  { id, setId }: Target,
  cause: string,
): void {
  log.debug({ id: id && shortId(id), protocol, cause }, 'Disconnected');
  if (setId) delivery.journal.disconnected(setId, cause);
}
