import { amounts, Shortage } from '@belfry/delivery';
import { Problem } from '@belfry/protocol';
import type { NotifyContext } from './context.ts';

const bytesOf = (text: string): number => Buffer.byteLength(text);

/** What rows will add to their app's tally. The triggers that count them have the same figures. */
export const rowBytes = {
  subscription: (user: string, endpoint: string): number =>
    370 + bytesOf(endpoint) + 2 * bytesOf(user),
  tag: (user: string, tag: string): number => 130 + 3 * bytesOf(user) + 2 * bytesOf(tag),
  notification: (content: string, deliveries: number): number =>
    600 + bytesOf(content) + 400 * deliveries,
  recipient: (user: string): number => 140 + 3 * bytesOf(user),
};

/** Runs `write` if the app has room for that many more bytes. An app is a holder like any client. */
export async function withRoom<Result>(
  { delivery }: Pick<NotifyContext, 'delivery'>,
  appId: number,
  bytes: number,
  write: () => Promise<Result>,
): Promise<Result> {
  try {
    return await delivery.capacity.admission.within(appId, amounts({ bytes }), write);
  } catch (error) {
    if (!(error instanceof Shortage)) throw error;
    throw new Problem(
      error.code,
      `This needs about ${bytes} bytes, and the store has no such room for this app. Wait for its history to expire, or ask the operator to raise --max-stored-bytes or lower --history-days.`,
      { retryAfterSeconds: 60 },
    );
  }
}
