import type { Claimed } from './sql/notifications.ts';

/** A Web Push subscription, with its keys in unpadded base64url. */
export interface Recipient {
  endpoint: string;
  p256dh: string;
  auth: string;
}

/** A client, by the protocol in which it is told. */
export type ClientAddress = Recipient & { kind: 'dav-push' | 'webdav-push' };

export type GatewayAddress =
  /** Found again in the settings by its transport, so that its token is not stored. */
  | { kind: 'upstream'; transportUri: string; pushUrl?: string }
  /** One that a client brought. */
  | { kind: 'gateway'; pushUrl: string };

export type Address = ClientAddress | GatewayAddress;

export type Notification = Claimed<Address>;

/** The kinds of change that WebDAV-Push tells apart, as bits. The draft knows only "any". */
export const events = {
  content: 1,
  memberContent: 2,
  properties: 4,
  memberProperties: 8,
  any: 15,
} as const;
