import { setTimeout as sleep } from 'node:timers/promises';
import { createSecureContext } from 'node:tls';
import { reasonOf } from '@belfry/protocol';
import { Client, crypto, type Order } from 'acme-client';
import type { Challenge } from '../alpn.ts';
import type { Certificate } from '../local-ca.ts';
import { newKey } from './folder.ts';
import { challengeFailure, guardRequests, patiently, printable } from './requests.ts';
import { OrderFailure } from './schedule.ts';

const orderWithinSeconds = 180;
const longestPollMs = 5_000;

interface OrderOptions {
  domain: string;
  directory: string;
  email: string | undefined;
  accountKey: string;
  binding?: { kid: string; hmacKey: string };
  /** The identifier of the certificate that is renewed, for a CA that has renewal information. */
  replaces: string | undefined;
  /** Called before the terms are accepted. A CA need not have any. */
  onTerms: (url: string | undefined) => void;
  useChallenge: (challenge: Challenge) => void;
}

/** One try at a certificate (RFC 8555 section 7.4), with a new key. Fails with an OrderFailure. */
export async function orderCertificate(
  options: OrderOptions,
  stopped: AbortSignal,
): Promise<Certificate> {
  const { domain, directory, accountKey, binding: externalAccountBinding } = options;
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(), orderWithinSeconds * 1000);
  const signal = AbortSignal.any([stopped, late.signal]);
  const release = guardRequests(signal);
  let counted = false;
  try {
    const client = new Client({ directoryUrl: directory, accountKey, externalAccountBinding });
    await register(client, options);
    const order = await createOrder(client, options);
    counted = true;
    await answerChallenge(client, order, options, signal);
    await awaitStatus(client, order, 'ready', signal);

    const key = newKey();
    const [, request] = await crypto.createCsr({ altNames: [domain] }, key);
    let sent = false;
    await patiently(signal, async () => {
      // Perhaps only the answer was lost.
      if (sent && (await client.getOrder(order)).status !== 'ready') return;
      sent = true;
      await client.finalizeOrder(order, request);
    });
    const issued = await awaitStatus(client, order, 'valid', signal);
    return { cert: await patiently(signal, () => client.getCertificate(issued)), key };
  } catch (cause) {
    const known = cause instanceof OrderFailure ? cause : undefined;
    const message = late.signal.aborted
      ? `The CA did not finish the order within ${orderWithinSeconds} s. Check its status.`
      : (known?.message ??
        `The answer is not that of an ACME CA: ${printable(reasonOf(cause))}. Check --acme-directory.`);
    throw new OrderFailure(message, {
      counted: counted || known?.counted,
      retryAfterMs: known?.retryAfterMs,
      cause,
    });
  } finally {
    clearTimeout(timer);
    release();
    options.useChallenge(undefined);
  }
}

/** For a key that it knows, the CA finds the account again, and takes a changed address. */
async function register(client: Client, { email, onTerms }: OrderOptions): Promise<void> {
  const terms: unknown = await client.getTermsOfServiceUrl();
  onTerms(typeof terms === 'string' ? printable(terms) : undefined);
  // Never left out: a CA may refuse an update of the account that names nothing.
  const contact = email === undefined ? [] : [`mailto:${email}`];
  await client.createAccount({ termsOfServiceAgreed: true, contact });
}

/** A CA refuses to replace a certificate twice, or one of another account. */
async function createOrder(client: Client, { domain, replaces }: OrderOptions): Promise<Order> {
  const request = { identifiers: [{ type: 'dns', value: domain }] };
  try {
    return await client.createOrder({ ...request, ...(replaces && { replaces }) });
  } catch (error) {
    if (!replaces || !(error instanceof OrderFailure) || error.passing) throw error;
    return client.createOrder(request);
  }
}

async function answerChallenge(
  client: Client,
  order: Order,
  options: OrderOptions,
  signal: AbortSignal,
): Promise<void> {
  const [authorization] = await patiently(signal, () => client.getAuthorizations(order));
  // A CA remembers for a while that an account has proved a name.
  if (authorization?.status !== 'pending') return;
  // The library answers this kind, though its types leave it out.
  const challenge = authorization.challenges.find(
    ({ type }: { type: string }) => type === 'tls-alpn-01',
  );
  if (!challenge) {
    throw new OrderFailure(
      'The CA does not offer the challenge tls-alpn-01. Choose another with --acme-directory.',
    );
  }
  const proof = await client.getChallengeKeyAuthorization(challenge);
  const [key, cert] = await crypto.createAlpnCertificate(authorization, proof, newKey());
  options.useChallenge(createSecureContext({ key, cert }));
  let sent = false;
  await patiently(signal, async () => {
    const [latest] = sent ? await client.getAuthorizations(order) : [];
    if (latest?.challenges.some(({ status }) => status !== 'pending')) return;
    sent = true;
    await client.completeChallenge(challenge);
  });
}

/** The library's own wait cannot be stopped, and asks again after a refusal. */
async function awaitStatus(
  client: Client,
  order: Order,
  wanted: Order['status'],
  signal: AbortSignal,
): Promise<Order> {
  for (let pauseMs = 250; ; pauseMs = Math.min(2 * pauseMs, longestPollMs)) {
    await sleep(pauseMs, undefined, { signal });
    const latest = await patiently(signal, () => client.getOrder(order));
    if (latest.status === wanted) return latest;
    if (latest.status !== 'invalid') continue;
    const [authorization] = await patiently(signal, () => client.getAuthorizations(order));
    const failed = authorization?.challenges.find(({ error }) => error);
    throw challengeFailure(failed?.error ?? latest.error ?? {});
  }
}
