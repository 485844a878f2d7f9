import type { Scope } from '@belfry/delivery';
import type { Exchange, Route } from '@belfry/listener';
import { formatEvent, idOf, prefixes, receiptEvent, type Receipt } from '@belfry/protocol';
import {
  messageRoute,
  monitoredRoute,
  type Feed,
  type ServiceContext,
} from '@belfry/shared-routes';

/** Receipt subscriptions, where application servers learn each outcome (RFC 8030 section 6.3). */
export function receiptRoutes(context: ServiceContext): Route[] {
  const { delivery, origins } = context;
  const { mailboxes, outcomes } = delivery;

  const feed = (scope: Scope, { client }: Exchange): Feed<Receipt> => ({
    open: (outlet, mode) => mailboxes.openReceipts(scope, outlet, { mode, minUrgency: 0, client }),
    openEnded: 'shared',
    event: (receipt) => formatEvent('receipt', receiptEvent(receipt, origins)),
    push: (receipt) => ({ response: { ':status': receipt.status } }),
    received: (receipt) => outcomes.confirm(scope.id, receipt.id).catch(outcomes.failed),
  });

  async function confirm(exchange: Exchange, rest: string): Promise<void> {
    const [token = '', messageId = ''] = rest.split('/');
    await outcomes.confirm(idOf('receipt', token), messageId);
    exchange.respond(204);
  }

  const prefix = prefixes.receiptSubscription;
  return [
    monitoredRoute(context, {
      kind: 'receipts',
      prefix,
      idOf: (token) => idOf('receipt', token),
      feed,
    }),
    { path: `${prefix}{token}/{id}`, methods: { DELETE: confirm } },
    messageRoute(context),
  ];
}
