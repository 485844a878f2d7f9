/* The public types of the notify API. Times are in RFC 3339, as the service gives them. */
import type { ConnectionOptions, Urgency } from './types.ts';

export interface NotifyOptions extends Pick<ConnectionOptions, 'retryForMs' | 'onRetry'> {
  /** Where Belfry serves notify, such as `https://push.example.org`. */
  url: string;
  /** The key that `belfry admin app create` printed. */
  apiKey: string;
  /** In place of the global one: for a proxy, or a CA of your own. */
  fetch?: typeof fetch;
}

export type Audience = { users: readonly string[] } | { tag: string } | { all: true };

export interface Content {
  /** The app's name, unless given. */
  title?: string;
  body?: string;
  /** What a click opens; the app's site, unless given. */
  url?: string;
  icon?: string;
  image?: string;
  data?: Record<string, unknown>;
  /** Stands in for all of the above, and is sent as it is: for a service worker of your own. */
  payload?: string;
  /** The seconds for which it is worth delivering; 86,400. */
  ttl?: number;
  urgency?: Urgency;
  /** Replaces a waiting notification that has the same topic. */
  topic?: string;
  /** The audience and the TTL count from then. */
  sendAt?: Date | string;
}

export interface NewNotification extends Content {
  to: Audience;
}

export type DeliveryState =
  | 'pending'
  /** The push service took it. Whether it arrived is not known yet. */
  | 'sent'
  | 'delivered'
  | 'opened'
  | 'expired'
  /** The subscription is dead, and has been removed. */
  | 'gone'
  | 'failed'
  | 'replaced'
  | 'cancelled';

export interface NotificationStatus {
  id: string;
  state: 'scheduled' | 'sending' | 'done' | 'cancelled';
  createdAt: string;
  sendAt: string;
  /** Each delivery is in exactly one state. */
  counts: Record<DeliveryState, number>;
  /** The users of the audience who had no subscription. */
  noSubscription: number;
}

/** One notification for one subscription. */
export interface Delivery {
  user: string;
  subscription: string;
  state: DeliveryState;
  /** The push service's last answer, where it did not take the push. */
  reason: string | null;
  at: string;
}

export interface UserNotification extends Omit<NotificationStatus, 'counts' | 'noSubscription'> {
  deliveries: Delivery[];
}

export interface User {
  tags: string[];
  /** `service` is the host of the endpoint. */
  subscriptions: { id: string; service: string; createdAt: string }[];
}

export interface Webhook {
  url: string;
  /** All of them, unless given. */
  events?: readonly `delivery.${Exclude<DeliveryState, 'pending'>}`[];
}

export interface WebhookStatus extends Required<Webhook> {
  /** Its receiver has answered 410. Set it again to enable it. */
  disabled: boolean;
  lastFailure: { at: string; reason: string } | null;
}

export interface ListOptions {
  /** The `next` of an earlier page. */
  after?: string;
  /** The most items in a page. */
  limit?: number;
}

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

/** `for await` yields every item, and asks for each page when it is needed. */
export interface List<Item> extends AsyncIterable<Item> {
  /** The first page alone. */
  page(): Promise<Page<Item>>;
}
