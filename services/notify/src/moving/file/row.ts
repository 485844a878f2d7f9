import { isJsonObject, quoted } from '@belfry/protocol';
import { parse } from 'lossless-json';
import type { Columns, Role } from './columns.ts';
import type { Entry, Place, Subscriber } from './entry.ts';

export type Cell = readonly [name: string, value: unknown];
type Field = keyof Subscriber;

/** What a row says, and under which name. */
type Found = Partial<Record<Field, { name: string; text: string }>>;

class BadRow extends Error {}

const longestField = 10_000;

const missing: Record<Field, string> = {
  user: 'It has no user id. If its column has an unusual name, give that as --user-column.',
  endpoint: 'It has no endpoint.',
  p256dh: 'It has no public key ("p256dh" or "publicKey").',
  auth: 'It has no auth secret ("auth" or "authToken").',
};

/** pandas writes 42 as 42.0, once its column has a gap. */
export function withoutFraction(text: string): string {
  return text.replace(/^(\d+)\.0$/, '$1');
}

/** With each number as its text, so that a long id keeps all its digits. */
export function parseJson(text: string): unknown {
  try {
    return parse(text, null, withoutFraction);
  } catch {
    return undefined; // Callers say which row is broken. The parser's words would quote keys.
  }
}

/** The subscriptions of a row: one, or one for each in its list. Never none. */
export function entriesOf(place: Place, cells: readonly Cell[], columns: Columns): Entry[] {
  const opened = cells.map(([name, value]): Cell => [name, unwrapped(value)]);
  const list = opened.find(([, value]) => Array.isArray(value) && value.some(holdsEndpoint));
  const rows = list
    ? (list[1] as unknown[]).map((one) =>
        opened.map((cell): Cell => (cell === list ? ['subscription', one] : cell)),
      )
    : [opened];
  return rows.map((row) => {
    try {
      const found: Found = {};
      gather(found, row, columns, true);
      return { ...place, subscriber: subscriberOf(found) };
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      return { ...place, fault: error.message };
    }
  });
}

/** The value that a cell holds as JSON, also encoded twice, or as Python prints a dictionary. */
function unwrapped(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*"?\[?\s*\{/.test(value)) return value;
  if (!/endpoint|p256dh/i.test(value)) return value;
  const parsed =
    parseJson(value) ?? parseJson(value.replaceAll("'", '"').replace(/\bNone\b/g, 'null'));
  return parsed === undefined ? value : unwrapped(parsed);
}

function holdsEndpoint(value: unknown): boolean {
  return isJsonObject(value) && Object.keys(value).some((name) => /^endpoint$/i.test(name));
}

function gather(found: Found, cells: readonly Cell[], columns: Columns, top: boolean): void {
  for (const [name, value] of cells) {
    if (value === null || value === '') continue;
    const role: Role | undefined = holdsEndpoint(value) ? 'subscription' : columns.roleOf(name);
    if (role === undefined || (role === 'user' && !top && found.user)) continue;
    if (role !== 'subscription') keep(found, role, name, value);
    else if (isJsonObject(value)) {
      const members = Object.entries(value).map(([key, one]): Cell => [key, unwrapped(one)]);
      gather(found, members, columns, false);
    } else if (typeof value === 'string' && /^\s*"?[{[].*(endpoint|p256dh)/is.test(value)) {
      throw new BadRow(`Its ${quoted(name)} is not valid JSON. Was it cut short?`);
    }
  }
}

function keep(found: Found, field: Field, name: string, value: unknown): void {
  // MongoDB's tools write an id as {"$oid": "…"} or {"$numberLong": "…"}.
  const [[kind, inner] = []] = isJsonObject(value) ? Object.entries(value) : [];
  const given = kind?.startsWith('$') ? inner : value;
  if (typeof given !== 'string') throw new BadRow(`Its ${quoted(name)} is not a text or a number.`);
  // The control API would refuse the whole batch for the one, and change the other unseen.
  if (given.length > longestField) throw new BadRow(`Its ${quoted(name)} is far too long.`);
  if (/\p{Cs}/u.test(given)) throw new BadRow(`Its ${quoted(name)} has half of a character.`);
  const text = field === 'user' ? userOf(given) : withoutEscapes(field, given);
  const earlier = found[field];
  if (earlier && earlier.text !== text) {
    const remedy = field === 'user' ? 'Choose one with --user-column.' : 'Remove one.';
    throw new BadRow(`Its ${quoted(earlier.name)} and its ${quoted(name)} differ. ${remedy}`);
  }
  found[field] = { name, text };
}

function userOf(text: string): string {
  if (/^\d([.,]\d+)?e\+\d+$/i.test(text)) {
    throw new BadRow(
      `Its user id, ${quoted(text)}, is a number that was rounded. Export the ids as text.`,
    );
  }
  return text;
}

/**
 * No URL or key has a backslash, an apostrophe or a space. PHP escapes slashes, a dump escapes those
 * escapes, a spreadsheet guards a leading "-" with an apostrophe, and SQL's base64 wraps its lines.
 */
function withoutEscapes(field: Field, given: string): string {
  const text = given.replace(/\\+\//g, '/').trim().replace(/^'/, '');
  if (field !== 'endpoint') return text.replaceAll('\n', '');
  if (/[\s\\]/.test(text)) throw new BadRow('Its endpoint has a space, a line end or a backslash.');
  return text;
}

function subscriberOf(found: Found): Subscriber {
  const textOf = (field: Field): string => {
    const text = found[field]?.text;
    if (!text) throw new BadRow(missing[field]);
    return text;
  };
  return {
    endpoint: textOf('endpoint'),
    user: textOf('user'),
    p256dh: textOf('p256dh'),
    auth: textOf('auth'),
  };
}
