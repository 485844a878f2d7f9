// What the thread of an `Encryptor` runs.
import { parentPort } from 'node:worker_threads';
import { encrypt } from './encrypt.ts';

/** All in base64url: a Buffer would be copied with the whole pool that it was cut from. */
export type Order = [p256dh: string, auth: string, content: string];

/** Nothing for an order that has failed. */
export type Outcome = string | undefined;

function outcomeOf([p256dh, auth, content]: Order): Outcome {
  try {
    return encrypt({ p256dh, auth }, Buffer.from(content, 'base64url')).toString('base64url');
  } catch {
    return undefined;
  }
}

parentPort?.on('message', (orders: Order[]) => parentPort?.postMessage(orders.map(outcomeOf)));
