import { setTimeout as sleep } from 'node:timers/promises';
import { parseRetryAfter, reasonOf } from '@belfry/protocol';
import { axios } from 'acme-client';
import { OrderFailure } from './schedule.ts';

const answerWithinMs = 15_000;
const repeatAfterMs = [500, 1_000, 2_000, 4_000, 8_000, 16_000];
const longestRepeatMs = 60_000;
const maxAnswerBytes = 1024 * 1024;

/** RFC 8555 section 6.7. */
interface AcmeProblem {
  type?: unknown;
  detail?: unknown;
}

const wait = 'Belfry waits for as long as the CA asks.';
const reachable =
  'The name must lead to this server, by each of its A and AAAA records, and port 443 must reach Belfry with no proxy that ends TLS.';
const remedies: Readonly<Record<string, string>> = {
  caa: 'Allow this CA in the CAA record of the domain.',
  connection: reachable,
  dns: reachable,
  externalAccountRequired: 'Give the key id and HMAC key from your account there as --acme-eab.',
  incorrectResponse: reachable,
  invalidContact: 'Correct --acme-email.',
  invalidEmail: 'Correct --acme-email.',
  rateLimited: wait,
  rejectedIdentifier: 'Give a --domain that this CA issues certificates for.',
  tls: reachable,
  unsupportedContact: 'Correct --acme-email.',
};

/**
 * Bounds the library's requests until the returned function is called. Its own hooks are removed:
 * they have no time-out, sleep through any Retry-After with no way to stop, and turn a network
 * error into a TypeError. It has one HTTP client for the process, so only one order runs at a time.
 */
export function guardRequests(signal: AbortSignal): () => void {
  const { request, response } = axios.interceptors;
  const clear = (): void => [request, response].forEach((hooks) => hooks.clear());
  clear();
  request.use((config) =>
    Object.assign(config, { signal, timeout: answerWithinMs, maxContentLength: maxAnswerBytes }),
  );
  response.use(
    (answer) => {
      const problem = (answer.data ?? {}) as AcmeProblem;
      // The library sends the request again with the new nonce, up to five times.
      if (answer.status < 400 || kindOf(problem) === 'badNonce') return answer;
      throw refusalOf(answer.status, problem, String(answer.headers['retry-after']));
    },
    (error: unknown) => {
      throw unreachable(error as NodeJS.ErrnoException);
    },
  );
  return clear;
}

/** For a request that does no harm twice. To give up an order may cost one of the CA's few. */
export async function patiently<T>(signal: AbortSignal, request: () => Promise<T>): Promise<T> {
  for (const pauseMs of repeatAfterMs) {
    try {
      return await request();
    } catch (error) {
      const mayPass = error instanceof OrderFailure && error.passing;
      if (!mayPass || error.retryAfterMs > longestRepeatMs) throw error;
      await sleep(Math.max(pauseMs, error.retryAfterMs), undefined, { signal });
    }
  }
  return request();
}

function refusalOf(status: number, problem: AcmeProblem, retryAfter: string): OrderFailure {
  const passing = 'If that lasts, check --acme-directory and the status of the CA.';
  const aboutBinding = /external.?account|\beab\b/i.test(String(problem.detail));
  const kind = aboutBinding ? 'externalAccountRequired' : kindOf(problem);
  const remedy = remedies[kind] ?? (status === 429 ? wait : passing);
  return new OrderFailure(`The CA answers ${status}${detailOf(problem)}. ${remedy}`, {
    counted: status < 500,
    passing: status >= 500 || status === 429,
    retryAfterMs: (parseRetryAfter(retryAfter, Date.now(), Infinity) ?? 0) * 1000,
  });
}

function unreachable(error: NodeJS.ErrnoException): OrderFailure {
  const remedy = /CERT|SIGNATURE/.test(error.code ?? '')
    ? 'If the CA is a private one, name its root certificate in NODE_EXTRA_CA_CERTS.'
    : "Check --acme-directory and this server's way to it.";
  const reason = reasonOf(error.cause ?? error);
  return new OrderFailure(`The CA cannot be reached: ${reason}. ${remedy}`, {
    passing: true,
    cause: error,
  });
}

export function challengeFailure(problem: AcmeProblem): OrderFailure {
  const remedy = remedies[kindOf(problem)] ?? reachable;
  return new OrderFailure(`The CA could not validate the name${detailOf(problem)}. ${remedy}`, {
    counted: true,
  });
}

function kindOf({ type }: AcmeProblem): string {
  return String(type).replace('urn:ietf:params:acme:error:', '');
}

function detailOf({ detail }: AcmeProblem): string {
  return typeof detail === 'string' ? `: ${printable(detail).replace(/\.$/, '')}` : '';
}

/** A CA's words go to a terminal. */
export function printable(text: string): string {
  return text.slice(0, 500).replace(/\p{C}+/gu, ' ');
}
