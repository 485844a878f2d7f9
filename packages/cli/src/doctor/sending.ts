import { randomBytes } from 'node:crypto';
import { locationOf, succeeded, vapidAuthorization, type Answer } from '@belfry/client/internal';
import { isJsonObject } from '@belfry/protocol';
import { Fault, type Finding } from './finding.ts';
import type { Patient } from './patient.ts';
import { problemOf, refusal, told } from './remedies.ts';

interface Push {
  body?: Buffer;
  headers?: Record<string, string>;
  tokenSeconds?: number;
}

interface Sent {
  id: string;
  body: Buffer;
}

/** What every push service must take (RFC 8030 section 7.2). */
const fullBytes = 4_096;
const encoding = 'aes128gcm';
/** A clock that is ahead refuses the first, and one that is behind the second. */
const tokenLives = [60, 24 * 3_600 - 60];
const passHeaders = 'Have it pass all headers, and remove any';

export function push(
  { connections, vapid }: Patient,
  url: URL,
  { body = Buffer.alloc(0), headers, tokenSeconds = 3_600 }: Push,
): Promise<Answer> {
  const authorization = vapidAuthorization(url, vapid, tokenSeconds);
  const all = { ttl: '60', authorization, 'content-length': String(body.length), ...headers };
  return connections.exchange({ method: 'POST', url, headers: all, body });
}

/** The id of the message that an answer has accepted. */
export function acceptedId(answer: Answer): string {
  if (!succeeded(answer)) throw refusal(answer);
  const id = locationOf(answer)?.pathname.split('/').at(-1);
  if (id) return id;
  throw new Fault(
    'A push was accepted, but the answer has no Location.',
    `A proxy drops it. ${passHeaders} "proxy_hide_header Location" from nginx.`,
  );
}

export async function checkVapid(
  patient: Patient,
  endpoint: URL,
  signal: AbortSignal,
): Promise<Finding & { endpoint: URL }> {
  for (const tokenSeconds of tokenLives) {
    signal.throwIfAborted();
    const answer = await push(patient, endpoint, { tokenSeconds });
    if (!succeeded(answer)) throw whyRefused(answer);
  }
  return {
    detail: 'A signed push is accepted, an unsigned one is not, and the clocks agree.',
    endpoint,
  };
}

function whyRefused(answer: Answer): Fault {
  const { code, detail = '' } = problemOf(answer) ?? {};
  if (code === 'vapid_required') {
    return new Fault(
      'A signed push reached Belfry without its signature.',
      `A proxy drops or replaces the Authorization header. ${passHeaders} "proxy_set_header Authorization" from nginx.`,
    );
  }
  if (code !== 'vapid_invalid') return refusal(answer);
  if (detail.includes('aud claim')) {
    return new Fault(
      told(answer),
      'The node that takes pushes has another URL than the one in endpoints. Give all nodes the same --public-url and --ingress-url.',
    );
  }
  return new Fault(
    told(answer),
    detail.includes('exp claim')
      ? 'The clock of the server, or of this machine, is over five minutes wrong. Turn on NTP ("timedatectl set-ntp true").'
      : `A proxy changes the Authorization header. ${passHeaders} "proxy_set_header Authorization" from nginx.`,
  );
}

export async function checkBody(patient: Patient, endpoint: URL): Promise<Finding & Sent> {
  // Like ciphertext, and the service cannot tell.
  const body = randomBytes(fullBytes);
  const headers = { 'content-type': 'application/octet-stream', 'content-encoding': encoding };
  const id = acceptedId(await push(patient, endpoint, { body, headers }));
  return { detail: 'A push of 4,096 bytes is accepted.', id, body };
}

export async function checkDelivery(
  { phone }: Patient,
  { id, body }: Sent,
  signal: AbortSignal,
): Promise<Finding> {
  const { data, headers } = await phone.receive(id, signal);
  if (data !== body.toString('base64url')) {
    throw new Fault(
      'The message arrived with another body, so a phone could not decrypt it.',
      'Have the proxy pass bodies as they are (nginx: "proxy_pass_request_body on;", and no "proxy_set_body").',
    );
  }
  if (!isJsonObject(headers) || headers.encoding !== encoding) {
    throw new Fault(
      'The message arrived without its Content-Encoding, so a phone could not decrypt it.',
      `A proxy drops that header. ${passHeaders} "proxy_set_header Content-Encoding" from nginx.`,
    );
  }
  return { detail: 'It reached the WebSocket, unchanged.' };
}
