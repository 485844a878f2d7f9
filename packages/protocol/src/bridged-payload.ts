import type { ContentHeaders } from './content.ts';

/* The data keys of autopush, which a bridged device gets as a JSON object. */

interface Content {
  headers: ContentHeaders;
  body: Buffer;
}

interface Named {
  channelId: string;
  messageId: string;
}

/** The limit of both providers. */
export const maxPayloadBytes = 4096;
/** Data of this size fits whatever else an app has in its payloads. */
const surelyFitsBytes = 1_700;
const anyName = { channelId: 'c'.repeat(36), messageId: 'm'.repeat(52) };

/** The size of `wholeData`. */
export function dataBytes({ headers, body }: Content): number {
  const rest = Buffer.byteLength(withoutBody({ ...anyName, headers, body }));
  return rest + (body.length > 0 ? ',"body":""'.length + Math.ceil((body.length * 4) / 3) : 0);
}

export function mayNotFit(content: Content): boolean {
  const { encoding, encryption } = content.headers;
  // Nearly every message is told by this, without being spelled out.
  if (content.body.length <= 1_024 && encoding === 'aes128gcm' && !encryption) return false;
  return dataBytes(content) > surelyFitsBytes;
}

/** Nothing if it needs more than `room` bytes. */
export function wholeData(message: Named & Content, room: number): string | undefined {
  const rest = withoutBody(message);
  if (message.body.length === 0) return rest;
  const data = `${rest.slice(0, -1)},"body":"${message.body.toString('base64url')}"}`;
  return Buffer.byteLength(data) > room ? undefined : data;
}

/** In the place of a body that does not fit. */
export function pointerData({
  channelId: chid,
  messageId: ver,
  url,
}: Named & { url: string }): string {
  return JSON.stringify({ chid, ver, url });
}

function withoutBody({ channelId: chid, messageId: ver, headers, body }: Named & Content): string {
  const { encoding: con, encryption: enc, crypto_key: cryptokey } = body.length > 0 ? headers : {};
  return JSON.stringify({ chid, ver, con, enc, cryptokey });
}
