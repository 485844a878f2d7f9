import { Problem, siteOf, type Message, type Receipt } from '@belfry/protocol';
import { headsBatcher, messagePageBatcher, receiptPageBatcher } from '@belfry/store';
import type { Context } from '../context.ts';
import type { Journal } from '../devices/journal.ts';
import type { Source } from './mailbox-types.ts';
import type { SentBefore } from './sent-before.ts';

/** Also what a stalled reader can have been handed beyond its transport's window. */
const bodyBytesPerPage = 1024 * 1024;

export function messageSource(
  context: Context,
  journal: Journal,
  sentBefore: SentBefore,
): Source<Message> {
  const { database, limits, counters, timings, tracing } = context;
  const subscriptions = headsBatcher(database, 'subscription');
  const sets = headsBatcher(database, 'set');
  const pages = messagePageBatcher(database, limits.maxBody);
  return {
    ...sharedParts(context),
    heads: (scope, client) =>
      (scope.kind === 'set' ? sets : subscriptions).add(scope.id, siteOf(client)),
    page: (request, client) => pages.add(request, siteOf(client)),
    pageSize: Math.ceil(bodyBytesPerPage / limits.maxBody),
    sent(messages, repeated, scope): void {
      const now = database.watch.clock.now();
      for (const message of messages) {
        const wasOffline = message.acceptedAt + 1 < scope.at / 1000;
        const again = repeated || (wasOffline && sentBefore.has(message));
        counters[again ? 'redelivered' : 'delivered']++;
        journal.delivered(message, now);
        tracing?.delivered(message, again);
        if (!again) timings.delivered(Math.max(0, now - message.acceptedAt), wasOffline);
      }
    },
    unanswered: (subscriptionId, seq) => sentBefore.add(subscriptionId, seq),
  };
}

export function receiptSource(context: Context): Source<Receipt> {
  const heads = headsBatcher(context.database, 'receipts');
  const pages = receiptPageBatcher(context.database);
  return {
    ...sharedParts(context),
    heads: (scope, client) => heads.add(scope.id, siteOf(client)),
    page: (request, client) => pages.add(request, siteOf(client)),
    pageSize: 256,
    sent(receipts): void {
      context.counters.receiptsSent += receipts.length;
    },
  };
}

function sharedParts({
  database,
  limits,
  counters,
  log,
}: Context): Omit<Source<unknown>, 'heads' | 'page' | 'pageSize' | 'sent'> {
  return {
    now: () => database.watch.clock.now(),
    redeliverAfterMs: limits.redeliverAfter * 1000,
    counters,
    senders: new Map(),
    readFailed(error): void {
      counters.failedReads++;
      if (!(error instanceof Problem)) log.error({ err: error }, 'Cannot read a mailbox');
    },
  };
}
