import { change, read, type Errand } from './storage.ts';
import { warn } from './waiting.ts';

const maxErrands = 100;
const keptForMs = 7 * 24 * 60 * 60 * 1000;
const answerWithinMs = 10_000;

/** Makes a request, and keeps it for `runErrands` until it is answered. Tells whether it was. */
export async function sendErrand(url: string, init: Errand['init']): Promise<boolean> {
  const errand = { id: crypto.randomUUID(), url, init, expiresAt: Date.now() + keptForMs };
  await change('errands', (all) => [...all, errand].slice(-maxErrands)).catch(warn);
  return attempt(errand);
}

/** Tries all that wait, and tells whether none is left. */
export async function runErrands(): Promise<boolean> {
  const errands = (await read('errands').catch(warn)) ?? [];
  return (await Promise.all(errands.map(attempt))).every(Boolean);
}

async function attempt({ id, url, init, expiresAt }: Errand): Promise<boolean> {
  if (Date.now() < expiresAt) {
    const response = await request(url, init, answerWithinMs).catch(warn);
    if (!response || isPassing(response)) return false;
  }
  await change('errands', (all) => all.filter((one) => one.id !== id)).catch(warn);
  return true;
}

export function request(url: string, init: RequestInit, limitMs: number): Promise<Response> {
  return fetch(url, {
    ...init,
    credentials: 'omit',
    referrerPolicy: 'no-referrer',
    signal: AbortSignal.timeout(limitMs),
  });
}

export function isPassing({ status }: Response): boolean {
  return status === 408 || status === 429 || status >= 500;
}
