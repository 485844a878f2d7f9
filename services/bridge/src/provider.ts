import type { Answer as AnyAnswer } from '@belfry/outbound';
import type { ContentHeaders, Urgency } from '@belfry/protocol';

export const providerNames = ['apns', 'fcm'] as const;
export type ProviderName = (typeof providerNames)[number];

/** One message for one device. */
export interface Handover {
  /** What the provider calls the device. */
  deviceToken: string;
  /** The subscription's channel, as a UUID with dashes. */
  channelId: string;
  messageId: string;
  /** Where the app reads a body that does not fit, and acknowledges. */
  url: string;
  headers: ContentHeaders;
  body: Buffer;
  urgency: Urgency;
  /** What is left of the TTL. 0 means now or never. */
  secondsLeft: number;
  /** Stands for the Topic, and does not reveal it. At most 64 characters of base64url. */
  collapseKey?: string;
}

/** The engine's answers, with what the bridge adds to each. An endpoint is a device here. */
export type Answer = AnyAnswer &
  (
    | /** Unless it went `whole`, the app has yet to read the body. */
      { result: 'taken'; whole: boolean }
      /** For certain. `since` is when the provider found that out, in milliseconds, if it says. */
    | { result: 'dead'; since?: number }
    /** If it `blamesToken`, no further request may be made with that token and these settings. */
    | { result: 'misconfigured'; blamesToken?: true }
    | { result: 'busy'; unanswered?: true }
    | { result: 'refused' }
  );

/** One app's way to one provider. It shares no connection, queue or credential with another. */
export interface Provider {
  /** The bytes of a payload that are left for a message's data. */
  readonly room: number;
  /** Tries once, within a time-out, and never rejects. */
  send: (handover: Handover) => Promise<Answer>;
  /** Why this cannot be one of the provider's device tokens, if it cannot. */
  faultOf: (deviceToken: string) => string | undefined;
  close: () => Promise<void>;
}
