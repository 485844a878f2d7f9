// Whether messages arrived in the order that is promised. Times of commit are known only as spans.

/** Each message that arrived after one that it should have preceded, as a sentence. */
export function judgeOrder(messages) {
  const bySubscription = new Map();
  const backlogs = new Map();
  const replaced = new Set();
  for (const message of messages) {
    const { deliveries, subscription, ttl } = message;
    if (deliveries.length === 0) continue;
    if (followedReplacement(message)) replaced.add(message);
    // A TTL of 0 is in no backlog.
    if (ttl === 0 || replaced.has(message)) continue;
    add(bySubscription, subscription, { message, ...deliveries[0] });
    // What waited when a connection opened is in order across the set, also if it comes again.
    const seenOn = new Set();
    for (const delivery of deliveries) {
      const { connection } = delivery;
      if (seenOn.has(connection) || !(message.committedBy < connection?.openedAt)) continue;
      seenOn.add(connection);
      add(backlogs, connection, { message, ...delivery });
    }
  }
  const overtaken = new Set(
    [...bySubscription.values(), ...backlogs.values()].flatMap(overtakenIn),
  );
  return [
    ...[...replaced].map(({ number }) => `${number} was delivered after its replacement`),
    ...[...overtaken].map(({ number }) => `${number} was delivered after a newer message`),
  ];
}

/** Two connections that are open at once have no order between them. */
function followedReplacement(message) {
  const follows = (old, fresh) =>
    old.connection === fresh.connection
      ? old.position > fresh.position
      : old.connection?.openedAt > fresh.at;
  return message.rivals?.some(
    (rival) =>
      message.precedes(rival) &&
      rival.deliveries.some((fresh) => message.deliveries.some((old) => follows(old, fresh))),
  );
}

function overtakenIn(arrivals) {
  const overtaken = [];
  let newest;
  for (const arrival of arrivals.sort((a, b) => a.position - b.position)) {
    const { message, connection } = arrival;
    if (!newest || message.number > newest.message.number) newest = arrival;
    // It may have been on its way on one connection, and gone by the time that another read.
    const wasGone = connection !== newest.connection && message.storedUntil < newest.at;
    if (message.precedes(newest.message) && !wasGone) overtaken.push(message);
  }
  return overtaken;
}

function add(lists, key, item) {
  if (lists.has(key)) lists.get(key).push(item);
  else lists.set(key, [item]);
}
