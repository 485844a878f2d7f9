import 'reflect-metadata';
import type { X509Certificate } from 'node:crypto';
import { parseRetryAfter } from '@belfry/protocol';
import * as x509 from '@peculiar/x509';
import { axios } from 'acme-client';
import { guardRequests } from './requests.ts';
import { dayMs, type Window } from './schedule.ts';

/** RFC 9773 section 4.3. */
const askAgainMs = { usually: dayMs / 4, atLeast: 60_000, atMost: dayMs };

interface RenewalInfo {
  /** Absent if the CA gives none. */
  window?: Window;
  askAgainMs: number;
}

/** What the CA knows a certificate by (RFC 9773 section 4.1), if it names the key of its issuer. */
export function identifierOf(leaf: X509Certificate): string | undefined {
  const { keyId } =
    new x509.X509Certificate(leaf.toString()).getExtension(x509.AuthorityKeyIdentifierExtension) ??
    {};
  // In DER, a zero keeps a number positive.
  const serial = leaf.serialNumber.replace(/^[89a-f]/i, '00$&');
  return (
    keyId && [keyId, serial].map((hex) => Buffer.from(hex, 'hex').toString('base64url')).join('.')
  );
}

/** Asks the CA when a certificate is to be renewed. */
export async function askRenewalInfo(
  directory: string,
  leaf: X509Certificate,
  signal: AbortSignal,
): Promise<RenewalInfo> {
  const release = guardRequests(signal);
  try {
    const base = (await axios.get<{ renewalInfo?: unknown } | null>(directory)).data?.renewalInfo;
    const id = identifierOf(leaf);
    if (typeof base !== 'string' || !id) return { askAgainMs: askAgainMs.atMost };
    const { data, headers } = await axios.get<{ suggestedWindow?: Record<string, unknown> } | null>(
      `${base.replace(/\/$/, '')}/${id}`,
    );
    const timeOf = (name: string): number => Date.parse(String(data?.suggestedWindow?.[name]));
    const window = { start: timeOf('start'), end: timeOf('end') };
    if (!(window.start < window.end)) return { askAgainMs: askAgainMs.usually };
    const seconds = parseRetryAfter(String(headers['retry-after']), Date.now(), Infinity);
    const wished = seconds === undefined ? askAgainMs.usually : seconds * 1_000;
    return {
      window,
      askAgainMs: Math.min(Math.max(wished, askAgainMs.atLeast), askAgainMs.atMost),
    };
  } finally {
    release();
  }
}
