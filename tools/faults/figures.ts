import { waitedMs } from './judge-deliveries.ts';

/** A ledger in numbers. Recovery is from `healedAt` until all sent by then had arrived. */
export function figuresOf({ messages, receipts, stranded, timeline }, healedAt) {
  const all = [...messages.values()];
  const accepted = all.filter(({ fate }) => fate === 'accepted');
  const arrived = accepted.filter(({ deliveries }) => deliveries.length > 0);
  const most = (values, least) => values.reduce((a, b) => Math.max(a, b), least);
  const sum = (counts) => counts.reduce((total, count) => total + Math.max(0, count), 0);
  const arrival = ({ deliveries }) => deliveries[0].at;

  const caughtUp = arrived.filter(({ sentAt }) => sentAt < healedAt).map(arrival);
  const fresh = arrived.find(({ sentAt }) => sentAt >= healedAt);
  const waits = arrived.map((one) => waitedMs(one, one.deliveries[0].unreadSince, timeline));
  return {
    accepted: accepted.length,
    notAccepted: all.length - accepted.length,
    lost: stranded.length,
    duplicates: sum(
      all.filter((one) => one.acknowledged).map((one) => one.deliveries.length - one.ignored - 1),
    ),
    repeatedReceipts: sum([...receipts.values()].map(({ length }) => length - 1)),
    slowestSeconds: most(waits, 0) / 1000,
    recoverySeconds: (most(caughtUp, fresh ? arrival(fresh) : Infinity) - healedAt) / 1000,
  };
}
