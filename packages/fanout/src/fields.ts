/* The values of draft-gajda-dav-push section 6, as both its JSON and its XML carry them. */
import { Problem } from '@belfry/protocol';

export const refreshIntervalSeconds = 172_800;
export const defaultPriority = 50;
export const maxTopicBytes = 1_024;
export const maxTopicsPerRequest = 100;
export const maxUrlLength = 2_048;
const maxClientIdBytes = 256;

export function invalidField(field: string, expected: string): Problem {
  return new Problem('field_invalid', `"${field}" must be ${expected}.`);
}

/** The draft's one error of its own. */
export class InvalidTopics extends Problem {
  readonly topics: readonly unknown[];

  constructor(topics: readonly unknown[]) {
    super('topics_invalid', 'Repeat the request without the topics in "invalid-topics".');
    this.topics = topics;
  }
}

/** U+FFFD stands for bytes that could not be decoded, and would make different names equal. */
function isName(value: unknown, maxBytes: number): value is string {
  if (typeof value !== 'string' || value.trim() === '') return false;
  return Buffer.byteLength(value) <= maxBytes && !/[\p{Cc}\p{Cs}\ufffd]/u.test(value);
}

export function isTopic(value: unknown): value is string {
  return isName(value, maxTopicBytes);
}

export function isClientId(value: unknown): value is string {
  return isName(value, maxClientIdBytes);
}

/** Each topic once. One that is invalid fails them all. */
export function parseTopics(values: readonly unknown[]): string[] {
  const distinct = [...new Set(values)];
  if (!distinct.every(isTopic)) throw new InvalidTopics(distinct.filter((one) => !isTopic(one)));
  return distinct;
}

export function parseClientId(value: unknown, field: string): string | undefined {
  if (value === undefined || value === null || value === '') return undefined;
  if (isClientId(value)) return value;
  throw invalidField(
    field,
    `text of at most ${maxClientIdBytes} bytes, with no control characters`,
  );
}

export function parsePriority(value: unknown, field: string, absent: number): number {
  if (value === undefined || value === null) return absent;
  if (Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 100) return Number(value);
  throw invalidField(field, 'a whole number from 0 to 100');
}

/** Any absolute URL with no password in it. Whether it may be reached is decided elsewhere. */
export function parseUrl(value: unknown, field: string): URL {
  const url = typeof value === 'string' ? URL.parse(value) : null;
  if (url && url.href.length <= maxUrlLength && !url.username && !url.password) return url;
  throw invalidField(field, `an absolute URL of at most ${maxUrlLength} characters, with no login`);
}

const rfc3339 =
  /^(\d{4}-\d\d-\d\d)[T ]((?:[01]\d|2[0-3]):[0-5]\d):([0-5]\d|60)(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/;

/** RFC 3339. `text` is as given if that was in UTC, and otherwise the same moment in UTC. */
export function parseTimestamp(value: unknown, field: string): { at: number; text: string } {
  const text = typeof value === 'string' ? value.trim().toUpperCase() : '';
  const [, day = '', minute, second, fraction = '', zone] = rfc3339.exec(text) ?? [];
  // Date knows no leap second, and takes 30 February for a day in March.
  const at = Date.parse(`${day}T${minute}:${second === '60' ? 59 : second}${fraction}${zone}`);
  if (!zone || Number.isNaN(at) || !new Date(day).toISOString().startsWith(day)) {
    throw invalidField(field, 'an RFC 3339 timestamp such as 2017-10-07T12:00:00Z');
  }
  return { at, text: zone === 'Z' ? text.replace(' ', 'T') : formatTimestamp(at) };
}

export function formatTimestamp(at: number): string {
  return new Date(at).toISOString().replace('.000Z', 'Z');
}
