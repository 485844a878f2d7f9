// `belfry/client`. Every name here is kept working in every later release.
export { Notify } from './notify.ts';
export type {
  Audience,
  Content,
  Delivery,
  DeliveryState,
  List,
  ListOptions,
  NewNotification,
  NotificationStatus,
  NotifyOptions,
  Page,
  User,
  UserNotification,
  Webhook,
  WebhookStatus,
} from './notify-types.ts';
export { PushError, type PushErrorKind } from './push-error.ts';
export { Sender } from './sender.ts';
export type {
  ConnectionOptions,
  MonitorOptions,
  PushMessage,
  PushSubscription,
  Receipt,
  Recipient,
  SavedSubscription,
  SenderOptions,
  SendOptions,
  SentMessage,
  SubscribeOptions,
  Urgency,
  UserAgentOptions,
  VapidKeys,
} from './types.ts';
export { UserAgent } from './user-agent.ts';
export { generateVapidKeys } from './vapid.ts';
