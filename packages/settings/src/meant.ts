/* A shell removes quotation marks and comments, and expands "~". `docker run --env-file`, a unit
   and a list in YAML pass some of those on. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { quoted, unquoted } from '@belfry/protocol';
import { UsageError } from './usage-error.ts';
import { path, type Value } from './values.ts';
import type { Warn } from './variables.ts';

/** The text that a value was meant to be. One that works as it is stays so. */
export function meantText(
  source: string,
  given: string,
  value: Value<unknown>,
  warn: Warn,
): string {
  const text = given.trim();
  const [, swallowed] = /[\r\n]\s*(BELFRY_\w+)=/.exec(text) ?? [];
  if (swallowed) {
    throw new UsageError(
      `${source} has the line of ${swallowed} in it. Check the quotation marks and line ends of its file.`,
    );
  }
  if (value === path) return meantPath(source, text, warn);
  const inner = unquoted(text).trim();
  if (inner === text) return text;
  const isList = value.repeatable ?? (value.placeholder === 'token' && /\s/.test(inner));
  if (isList || !value.schema.safeParse(text).success) return inner;
  // It is sent as it is, since a node of release 0.2 with the same setting expects the marks.
  if (value.placeholder === 'token') {
    const outcome = inner ? 'It is matched with or without them' : 'They alone are the token';
    warn(`${source} is in quotation marks. ${outcome}; remove them.`);
  }
  return text;
}

/** A path that exists as it is written may hold a database, so it is never passed over. */
export function meantPath(source: string, given: string, warn: Warn): string {
  const text = given.trim();
  const meant = unquoted(text)
    .trim()
    .replace(/^(~|\$HOME|\$\{HOME\})(?=\/|$)/, () => homedir());
  const mistake = mistakeIn(meant);
  if (meant === text && !mistake) return text;
  if (existsSync(text)) {
    warn(
      `${source} names ${resolve(text)}, which exists and is used. That may not be what was meant.`,
    );
    return text;
  }
  if (mistake)
    throw new UsageError(`${source} must be a path alone, but ${quoted(text)} ${mistake}.`);
  return meant;
}

function mistakeIn(text: string): string | undefined {
  if (/^[~$%]|\$\{/.test(text)) return 'has a name that nothing has expanded';
  return /[\r\n]/.test(text) ? 'has a line end' : leftoverIn(text);
}

/** What an env file has left in a text, as the end of a sentence. It quotes none of the text. */
export function leftoverIn(text: string): string | undefined {
  if (/\s#(?!\d)/.test(text)) return 'has a comment after its value';
  return /^["'“‘]|["'”’]$/.test(text) ? 'has a stray quotation mark' : undefined;
}
