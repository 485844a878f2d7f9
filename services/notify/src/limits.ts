/** The fixed bounds of notify. Each is a row of docs/reference/limits.md. */
export const limits = {
  apps: 1_000,
  /** Characters of a user's id, and of a tag. */
  name: 128,
  url: 2_048,
  subscriptionsOfUser: 50,
  tagsOfUser: 100,
  namedUsers: 10_000,
  scheduledOfApp: 100_000,
  scheduleDays: 366,
  /** The longest that all of the browsers' services keep a push. */
  ttl: 28 * 86_400,
  idempotencyKey: 255,
  bodyBytes: 64 * 1024,
  /** Room for the most users, with the longest ids. */
  audienceBodyBytes: 6 * 1024 * 1024,
  /** More than a body of `bodyBytes` can hold. */
  values: 70_000,
  /** Of objects and lists inside each other, in a body. */
  depth: 32,
  pageSize: 1_000,
  userTokenSeconds: 3_600,
  linkSeconds: 30 * 86_400,
  /** For which an event is tried. */
  eventDays: 3,
  /** For each user, with bursts of ten times as many. */
  testsPerSecond: 0.5,
  /** For each client address, with bursts of ten times as many. */
  wrongKeysPerSecond: 1,
} as const;
