import type { Scope } from '@belfry/delivery';
import type { Exchange, Route } from '@belfry/listener';
import {
  formatEvent,
  idOf,
  messageEvent,
  parseUrgencyHeader,
  prefixes,
  pushTokenOf,
  type Message,
} from '@belfry/protocol';
import { messageHeaders, monitoredRoute } from '@belfry/shared-routes';
import type { Feed, ServiceContext } from '@belfry/shared-routes';

/** Subscriptions and sets over HTTP: RFC 8030 sections 6, 6.1 and 7.3. */
export function monitorRoutes(context: ServiceContext): Route[] {
  const { delivery, origins } = context;

  const event: Feed<Message>['event'] = (message) =>
    formatEvent('message', messageEvent(message, origins));
  const push: Feed<Message>['push'] = (message) => {
    const response = messageHeaders(message, origins);
    response['content-length'] = message.body.length;
    return { promise: { link: String(response.link) }, response, body: message.body };
  };

  function feed(scope: Scope, exchange: Exchange): Feed<Message> {
    const minUrgency = parseUrgencyHeader(exchange.header('urgency'), 'very-low');
    const { client } = exchange;
    return {
      open: (outlet, mode) =>
        delivery.mailboxes.openMessages(scope, outlet, { mode, minUrgency, client }),
      openEnded: 'exclusive',
      event,
      push,
    };
  }

  return [
    monitoredRoute(context, {
      kind: 'subscription',
      prefix: prefixes.subscription,
      idOf: (token) => idOf('push', pushTokenOf(token)),
      feed,
    }),
    monitoredRoute(context, {
      kind: 'set',
      prefix: prefixes.set,
      idOf: (token) => idOf('set', token),
      feed,
    }),
  ];
}
