/** RFC 9110 section 10.2.3: seconds, or a date. Gives the seconds to wait; by default, a day at most. */
export function parseRetryAfter(
  header: string | undefined,
  now = Date.now(),
  longestSeconds = 86_400,
): number | undefined {
  const text = header?.trim() ?? '';
  // `Date.parse` would find a date in "-5" too. The oldest form of a date names no zone.
  const date = /^[a-z]{3}.*\d\d:\d\d/i.test(text) ? text.replace(/(?<= \d{4})$/, ' GMT') : '';
  const seconds = /^\d+(\.\d+)?$/.test(text) ? Number(text) : (Date.parse(date) - now) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.min(Math.max(0, seconds), longestSeconds);
}
