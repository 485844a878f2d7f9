/** Decodes UTF-8, or UTF-16 where a byte-order mark says so. The mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
}

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The object in a JSON text; nothing if the text is broken or holds another kind of value. */
export function parseJsonObject(
  text: string,
  parse: (text: string) => unknown = JSON.parse,
): JsonObject | undefined {
  try {
    const value = parse(text);
    return isJsonObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Without the quotation marks around it, which `docker run --env-file` and others pass on. */
export function unquoted(text: string): string {
  const [, ...inner] = /^(?:"([^"]*)"|'([^']*)'|“([^“”]*)”)$/.exec(text) ?? [];
  return inner.length > 0 ? inner.join('') : text;
}
