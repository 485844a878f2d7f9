import { randomUUID } from 'node:crypto';
import { NotifyApi } from './notify-api.ts';
import type {
  Content,
  Delivery,
  DeliveryState,
  List,
  ListOptions,
  NewNotification,
  NotificationStatus,
  NotifyOptions,
  User,
  UserNotification,
  Webhook,
  WebhookStatus,
} from './notify-types.ts';

/** One app's side of the notify API. It holds no connection, so there is nothing to close. */
export class Notify {
  readonly #api: NotifyApi;

  constructor(options: NotifyOptions) {
    this.#api = new NotifyApi(options);
  }

  /**
   * Resolves once the notification is stored. Its own retries never store it twice; give an
   * `idempotencyKey` if you may repeat the call yourself.
   */
  async send(
    notification: NewNotification,
    options: { idempotencyKey?: string } = {},
  ): Promise<{ id: string }> {
    return this.#send(['notifications'], notification, options.idempotencyKey);
  }

  /** The same, for every device of one user. */
  async sendToUser(
    user: string,
    content: Content,
    options: { idempotencyKey?: string } = {},
  ): Promise<{ id: string }> {
    return this.#send(['users', user, 'notifications'], content, options.idempotencyKey);
  }

  async getNotification(id: string): Promise<NotificationStatus> {
    return this.#api.ask('GET', ['notifications', id]);
  }

  listDeliveries(
    id: string,
    options: ListOptions & { state?: DeliveryState } = {},
  ): List<Delivery> {
    return this.#api.list(['notifications', id, 'deliveries'], options);
  }

  /** Newest first, each with that user's deliveries. */
  listNotifications(user: string, options: ListOptions = {}): List<UserNotification> {
    return this.#api.list(['users', user, 'notifications'], options);
  }

  /** Cancels what has not left yet. */
  async cancel(id: string): Promise<void> {
    return this.#api.tell('DELETE', ['notifications', id]);
  }

  /** Takes what a browser's `toJSON()` gives. An endpoint belongs to the user who gave it last. */
  async addSubscription(
    user: string,
    subscription: {
      endpoint: string;
      expirationTime?: number | null;
      keys: { p256dh: string; auth: string };
    },
  ): Promise<{ id: string }> {
    return this.#api.ask('POST', ['users', user, 'subscriptions'], { body: subscription });
  }

  async removeSubscription(user: string, id: string): Promise<void> {
    return this.#api.tell('DELETE', ['users', user, 'subscriptions', id]);
  }

  /** Replaces all of the user's tags. */
  async setTags(user: string, tags: readonly string[]): Promise<void> {
    return this.#api.tell('PUT', ['users', user, 'tags'], { body: { tags } });
  }

  async getUser(user: string): Promise<User> {
    return this.#api.ask('GET', ['users', user]);
  }

  /** Nothing about the user remains, in the history either. */
  async removeUser(user: string): Promise<void> {
    return this.#api.tell('DELETE', ['users', user]);
  }

  /** With it, for an hour, a page may add and remove that user's subscriptions. */
  async createToken(user: string): Promise<{ token: string; expiresAt: string }> {
    return this.#api.ask('POST', ['users', user, 'token']);
  }

  /** The secret verifies events, as Standard Webhooks describes. */
  async setWebhook(webhook: Webhook): Promise<{ secret: string }> {
    return this.#api.ask('PUT', ['webhook'], { body: webhook });
  }

  async getWebhook(): Promise<WebhookStatus> {
    return this.#api.ask('GET', ['webhook']);
  }

  async removeWebhook(): Promise<void> {
    return this.#api.tell('DELETE', ['webhook']);
  }

  #send(path: string[], body: Content, key: string = randomUUID()): Promise<{ id: string }> {
    // JSON has null for such a date, and that must not come to mean "now".
    if (body.sendAt instanceof Date && Number.isNaN(body.sendAt.getTime())) {
      throw new TypeError('"sendAt" is an invalid Date.');
    }
    return this.#api.ask('POST', path, { body, headers: { 'idempotency-key': key } });
  }
}
