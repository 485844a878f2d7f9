/** The states that a delivery may have passed on its way to each of these. */
const before = { delivered: ['sent'], opened: ['sent', 'delivered'] };

function* judgeChanges(ledger, { number }, { subscription, user, state }, events) {
  const name = `${number} for ${subscription}`;
  const { reports } = ledger.traceOf(number, subscription);
  // A browser reports in order, so each report was a change. `sent` may have been overtaken.
  const owed = new Set(state in before ? [...reports, state] : [state]);
  const possible = [state, ...(before[state] ?? [])];
  const told = new Map();
  for (const { id, type, data } of events) {
    const change = type.replace(/^delivery\./, '');
    told.set(change, [...(told.get(change) ?? []), id]);
    if (data.user !== user) yield `an event of ${name} names the user ${data.user}`;
  }
  for (const change of owed) {
    if (change !== 'pending' && !told.has(change)) yield `${name} has no event for ${change}`;
  }
  for (const [change, ids] of told) {
    if (!possible.includes(change)) yield `${name} is ${state}, and had an event for ${change}`;
    if (new Set(ids).size > 1) yield `${name} had several events for ${change}`;
    else if (ids.length > 1 && !ledger.excusesRepeats) yield `${name} had ${change} told twice`;
  }
}

/** Each change has reached the webhook, under one id of its own, and nothing else has. */
export function* judgeEvents(ledger, events) {
  const [byDelivery, byId] = [new Map(), new Map()];
  for (const event of events) {
    const key = `${event.data.notification} ${event.data.subscription}`;
    byDelivery.set(key, [...(byDelivery.get(key) ?? []), event]);
    const text = JSON.stringify(event);
    if ((byId.get(event.id) ?? text) !== text) yield `the id ${event.id} stands for two events`;
    byId.set(event.id, text);
  }
  const listed = new Set();
  for (const notification of ledger.notifications.values()) {
    for (const delivery of notification.deliveries ?? []) {
      const key = `${notification.id} ${delivery.subscription}`;
      listed.add(key);
      yield* judgeChanges(ledger, notification, delivery, byDelivery.get(key) ?? []);
    }
  }
  for (const key of byDelivery.keys()) {
    if (!listed.has(key)) yield `an event tells of ${key}, which is no delivery`;
  }
}
