import { createHmac } from 'node:crypto';
import { formatTime } from '../api/fields.ts';

/** A change of one delivery's state. */
export interface DeliveryEvent {
  id: string;
  happenedAt: number;
  state: string;
  notification: string;
  user: string;
  subscription: string;
  reason: string | null;
}

export function eventTypeOf(state: string): string {
  return `delivery.${state}`;
}

export function formatSecret(secret: Buffer): string {
  return `whsec_${secret.toString('base64')}`;
}

/** As Standard Webhooks describes it. Each attempt has the same id and body, and its own time. */
export function signedRequest(
  event: DeliveryEvent,
  secret: Buffer,
  nowMs: number,
): { headers: Record<string, string>; body: string } {
  const { happenedAt, state, notification, user, subscription, reason } = event;
  const body = JSON.stringify({
    type: eventTypeOf(state),
    timestamp: formatTime(happenedAt),
    data: { notification, user, subscription, reason },
  });
  const [id, timestamp] = [`msg_${event.id}`, String(Math.floor(nowMs / 1000))];
  const signature = createHmac('sha256', secret).update(`${id}.${timestamp}.${body}`);
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${signature.digest('base64')}`,
  };
  return { headers, body };
}
