import type { OutgoingHttpHeaders } from 'node:http';
import { HttpClient, type Reply } from '@belfry/outbound';
import { maxPayloadBytes, pointerData, wholeData, urgencies, type Urgency } from '@belfry/protocol';
import { closed, idleSeconds, timeoutSeconds, unanswered } from '../apps/failures.ts';
import type { ApnsFields } from '../apps/schema.ts';
import type { Answer, Handover, Provider } from '../provider.ts';
import { answerOf, failureOf } from './answers.ts';
import { ApnsRules } from './rules.ts';
import { Tokens, type Signer } from './tokens.ts';

type ApnsOptions = Omit<ApnsFields, 'keyFile' | 'caFile'> & Signer & { ca?: string };

const longestStorageSeconds = 30 * 24 * 60 * 60;

export function apnsUrl({ url, sandbox }: Pick<ApnsFields, 'url' | 'sandbox'>): string {
  return url ?? (sandbox ? 'https://api.sandbox.push.apple.com' : 'https://api.push.apple.com');
}

/** One app's way to the Apple Push Notification service. */
export class Apns implements Provider {
  readonly room: number;
  readonly #options: ApnsOptions;
  readonly #http: HttpClient;
  /** Every payload begins with this, which takes the place of the data's opening brace. */
  readonly #opening: string;
  #isClosed = false;

  constructor(options: ApnsOptions) {
    const tokens = new Tokens(options);
    const newRules = (): ApnsRules => new ApnsRules(tokens);
    this.#options = options;
    this.#http = new HttpClient({ timeoutSeconds, idleSeconds, ca: options.ca, newRules });
    this.#opening = `{"aps":${JSON.stringify(apsOf(options))},`;
    this.room = maxPayloadBytes - Buffer.byteLength(this.#opening) + 1;
  }

  async send(handover: Handover): Promise<Answer> {
    const fault = this.faultOf(handover.deviceToken);
    if (fault) return { result: 'refused', reason: fault };
    if (this.#isClosed) return closed;
    try {
      const data = wholeData(handover, this.room);
      let reply = data === undefined ? undefined : await this.#post(handover, data);
      const whole = reply !== undefined && reply.status !== 413;
      if (!reply || !whole) reply = await this.#post(handover, pointerData(handover));
      // Every answer of APNs has this header.
      if (reply.status === 200 && reply.headers['apns-id']) return { result: 'taken', whole };
      return answerOf(failureOf(reply), handover.secondsLeft);
    } catch (error) {
      return unanswered(error, 'APNs');
    }
  }

  faultOf(deviceToken: string): string | undefined {
    return /^(?:[0-9a-f]{2}){4,256}$/i.test(deviceToken)
      ? undefined
      : 'An APNs token is 4 to 256 bytes in hexadecimal, with no spaces or brackets.';
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.#http.close();
    return Promise.resolve();
  }

  #post(handover: Handover, data: string): Promise<Reply> {
    return this.#http.post({
      url: new URL(`${apnsUrl(this.#options)}/3/device/${handover.deviceToken}`),
      headers: this.#headersOf(handover),
      body: this.#opening + data.slice(1),
      trusted: true,
    });
  }

  #headersOf({ urgency, secondsLeft, collapseKey }: Handover): OutgoingHttpHeaders {
    const { topic, background } = this.#options;
    const seconds = Math.min(secondsLeft, longestStorageSeconds);
    return {
      'apns-topic': topic,
      'apns-push-type': background ? 'background' : 'alert',
      'apns-priority': background ? '5' : priorityOf(urgency),
      'apns-expiration': String(seconds < 1 ? 0 : Math.floor(Date.now() / 1000 + seconds)),
      ...(collapseKey && { 'apns-collapse-id': collapseKey }),
    };
  }
}

/** `mutable-content` lets the app decrypt the body, and put its text in the alert's place. */
function apsOf({ background, alert, sound, category }: ApnsOptions): object {
  if (background) return { 'content-available': 1 };
  return { alert: alert ?? { body: 'New notification' }, sound, category, 'mutable-content': 1 };
}

function priorityOf(urgency: Urgency): string {
  if (urgency >= urgencies.normal) return '10';
  return urgency === urgencies.low ? '5' : '1';
}
