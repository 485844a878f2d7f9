import { decodeText, isJsonObject, parseJsonObject } from '@belfry/protocol';
import type { JsonObject } from '@belfry/protocol';
import type { Reply } from './exchange.ts';

const maxLength = 160;
/** Windows' push service gives its reasons in headers. */
const reasonHeaders = ['x-wns-status', 'x-wns-notificationstatus', 'x-wns-error-description'];

/** The status, and whatever the other side said of its cause. No part of `url` is repeated. */
export function reasonIn({ status, headers, body }: Reply, url?: URL): string {
  const said = new Set(reasonHeaders.map((name) => headers[name]).concat(textOf(body)));
  let text = [...said].filter(Boolean).join(', ');
  for (const part of url ? (url.pathname + url.search).split(/[/?&=]/) : []) {
    if (part.length >= 12) text = text.replaceAll(part, '…');
  }
  return [`status ${status}`, plain(text)].filter(Boolean).join(': ');
}

/** What the other side says in a body, if it says anything. */
export function wordsIn(body: Buffer): string | undefined {
  return plain(textOf(body)) || undefined;
}

function textOf(body: Buffer): string {
  const text = decodeText(body).trim();
  const json = parseJsonObject(text);
  if (json) return textOfJson(json);
  // A page, or JSON of another shape, has no one line that says why.
  return /^[<[{]/.test(text) ? '' : text;
}

function textOfJson(json: JsonObject): string {
  const { reason, errno, code, message, detail, error } = json;
  if (isJsonObject(error)) return textOfJson({ ...error, error: undefined });
  const name = [reason, code].find((value) => typeof value === 'string');
  const sentence = [message, detail, error].find((value) => typeof value === 'string');
  return [name, typeof errno === 'number' && `errno ${errno}`, sentence].filter(Boolean).join(', ');
}

/** One short line of printable text, without anything that looks like a token. */
function plain(text: string): string {
  const line = text
    .replace(/[\s\p{C}]+/gu, ' ')
    .replace(/[\w+/=%.:-]{20,}/g, (word) => (/\d/.test(word) ? '…' : word))
    .trim();
  const characters = Array.from(line.slice(0, 2 * maxLength + 2));
  return characters.length > maxLength ? `${characters.slice(0, maxLength).join('')}…` : line;
}
