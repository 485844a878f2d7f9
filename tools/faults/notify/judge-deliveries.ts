export const states = 'pending sent delivered opened expired gone failed replaced cancelled'.split(
  ' ',
);

/** The state that what was seen outside Belfry calls for. */
function stateDue({ kind }, { pushes, reports }) {
  if (kind === 'dead') return 'gone';
  if (kind === 'refused') return 'failed';
  if (reports.has('opened')) return 'opened';
  if (reports.has('delivered')) return 'delivered';
  return pushes.length > 0 ? 'sent' : undefined;
}

function* judgeDelivery(ledger, { number, mayEnd }, id, found) {
  const subscription = ledger.subscriptions.get(id);
  const trace = ledger.traceOf(number, id);
  const name = `${number} for ${id}`;
  if (trace.pushes.length > 1 && !ledger.excusesRepeats) yield `${name} was pushed twice`;
  // Another notification may have found it dead, before this one's audience was taken.
  if (found.length === 0 && subscription.kind === 'dead') return;
  if (found.length !== 1) return yield `${name} has ${found.length} deliveries`;

  const [{ state, user }] = found;
  if (user !== subscription.user) yield `${name} names the user ${user}`;
  // A push that was on its way may arrive although its delivery has ended.
  if (mayEnd.includes(state)) return;
  const due = stateDue(subscription, trace);
  if (due === undefined) yield `${name} is ${state}, and was never pushed`;
  else if (state !== due) yield `${name} is ${state}, and should be ${due}`;
}

function* judgeNotification(ledger, notification) {
  const { number, audience, mayEnd, summary, deliveries } = notification;
  if (!summary) return yield `${number} was accepted, and is unknown`;
  const isOver = summary.state === 'done' || mayEnd.includes(summary.state);
  if (!isOver) yield `${number} is still ${summary.state}`;
  for (const state of states) {
    const listed = deliveries.filter((delivery) => delivery.state === state).length;
    const counted = summary.counts[state];
    if (counted !== listed) yield `${number} counts ${counted} as ${state}, and lists ${listed}`;
  }

  const found = new Map(audience.map((id) => [id, []]));
  for (const delivery of deliveries) {
    if (found.has(delivery.subscription)) found.get(delivery.subscription).push(delivery);
    else yield `${number} has a delivery for ${delivery.subscription}, which it was not for`;
  }
  for (const [id, ofOne] of found) yield* judgeDelivery(ledger, notification, id, ofOne);
}

/** Each delivery has ended in one state, that state is true, and the counts add up. */
export function judgeDeliveries(ledger) {
  return [...ledger.notifications.values()].flatMap((one) => [...judgeNotification(ledger, one)]);
}
