import { MIMEType, TextDecoder } from 'node:util';
import type { Exchange } from '@belfry/listener';
import { isJsonObject, mediaTypeOf, parseJsonObject, Problem } from '@belfry/protocol';
import { limits } from '../limits.ts';
import { fieldAt, FieldProblem, storableForm, unstorable } from './fields.ts';
import type { Operation } from './operation.ts';

/** The object that an operation's schema is to check. All text in it can be stored and sent. */
export function parseBody(bytes: Buffer, exchange: Exchange, operation: Operation): object {
  if (bytes.length > limits.bodyBytes) checkValueCount(bytes);
  const type = exchange.header('content-type');
  const body =
    operation.fromText && !/^application\/(.+\+)?json$/.test(mediaTypeOf(type) ?? '')
      ? operation.fromText(decode(bytes, type), exchange)
      : parseJsonObject(decode(bytes, undefined));
  if (!body) {
    const detail = 'The body must be one JSON object, with no comments or trailing commas.';
    throw new Problem('body_invalid', detail);
  }
  checkText(body, []);
  return body;
}

/** Megabytes of `[{},{},…]` would take fifty times their size to parse and refuse. */
function checkValueCount(json: Buffer): void {
  const [quote, backslash, ...beginValue] = Buffer.from('"\\,[{');
  let [values, inText] = [0, false];
  for (let at = 0; at < json.length; at++) {
    const byte = json[at] ?? 0;
    if (byte === quote) inText = !inText;
    else if (inText) at += byte === backslash ? 1 : 0;
    else if (beginValue.includes(byte) && ++values > limits.values) {
      const detail = `A body may have at most ${limits.values} values, and name ${limits.namedUsers} users.`;
      throw new Problem('body_invalid', detail);
    }
  }
}

function decode(bytes: Buffer, contentType: string | undefined): string {
  try {
    const charset = contentType?.includes('=') && new MIMEType(contentType).params.get('charset');
    return new TextDecoder(charset || 'utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    const detail = 'The body is not valid text. Send it in UTF-8, and not compressed.';
    throw new Problem('body_invalid', detail, { cause });
  }
}

function checkText(value: unknown, path: PropertyKey[]): void {
  if (typeof value === 'string' && unstorable.test(value)) {
    throw new FieldProblem(fieldAt(path), `must be ${storableForm}.`);
  }
  if (!Array.isArray(value) && !isJsonObject(value)) return;
  if (path.length >= limits.depth) {
    const complaint = `must not have more than ${limits.depth} levels of objects and lists.`;
    throw new FieldProblem(fieldAt(path.slice(0, 1)), complaint);
  }
  for (const [key, inner] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    path.push(key);
    checkText(key, path);
    checkText(inner, path);
    path.pop();
  }
}
