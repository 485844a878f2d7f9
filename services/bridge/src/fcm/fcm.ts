import { HttpClient, type Reply } from '@belfry/outbound';
import { maxPayloadBytes, pointerData, wholeData, urgencies } from '@belfry/protocol';
import type { ServiceAccount } from '../apps/credentials.ts';
import { busy, closed, idleSeconds, timeoutSeconds, unanswered } from '../apps/failures.ts';
import { fieldsOf } from '../apps/json.ts';
import type { FcmFields } from '../apps/schema.ts';
import type { Answer, Handover, Provider } from '../provider.ts';
import { Access, type AccessToken } from './access.ts';
import { answerOf, failureOf, type Failure } from './answers.ts';

type FcmOptions = Pick<FcmFields, 'url' | 'projectId'> & {
  account: ServiceAccount;
  ca?: string;
};

const longestTtlSeconds = 28 * 24 * 60 * 60;

export function fcmUrl({
  url = 'https://fcm.googleapis.com',
  projectId,
  account,
}: FcmOptions): string {
  return `${url}/v1/projects/${projectId ?? account.projectId}/messages:send`;
}

/** One app's way to Firebase Cloud Messaging, by its HTTP v1 API. */
export class Fcm implements Provider {
  readonly room = maxPayloadBytes;
  readonly #url: URL;
  readonly #http: HttpClient;
  readonly #access: Access;
  #isClosed = false;

  constructor(options: FcmOptions) {
    this.#url = new URL(fcmUrl(options));
    this.#http = new HttpClient({ timeoutSeconds, idleSeconds, ca: options.ca });
    this.#access = new Access(options.account, this.#http);
  }

  async send(handover: Handover): Promise<Answer> {
    if (this.#isClosed) return closed;
    try {
      const token = await this.#access.get();
      if ('result' in token) return token;
      const data = wholeData(handover, this.room);
      let failure = await this.#post(token, handover, data ?? pointerData(handover));
      const isTooLarge = data !== undefined && failure?.isTooLarge === true;
      if (isTooLarge) failure = await this.#post(token, handover, pointerData(handover));
      if (failure) return this.#answerOf(failure, token);
      token.hasWorked = true;
      return { result: 'taken', whole: data !== undefined && !isTooLarge };
    } catch (error) {
      return unanswered(error, 'FCM');
    }
  }

  faultOf(deviceToken: string): string | undefined {
    return /^[\x21-\x7e]{8,4096}$/.test(deviceToken)
      ? undefined
      : 'An FCM token is 8 to 4,096 characters of printable ASCII, with no spaces.';
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.#http.close();
    return Promise.resolve();
  }

  /** Returns nothing if FCM took it. */
  async #post(token: AccessToken, handover: Handover, data: string): Promise<Failure | undefined> {
    const reply = await this.#http.post({
      url: this.#url,
      headers: { authorization: token.authorization, 'content-type': 'application/json' },
      body: requestOf(handover, data),
      trusted: true,
    });
    return isTaken(reply) ? undefined : failureOf(reply);
  }

  #answerOf(failure: Failure, token: AccessToken): Answer {
    if (failure.status === 401 && failure.code !== 'THIRD_PARTY_AUTH_ERROR') {
      this.#access.forget(token);
      if (token.hasWorked) return busy('destination', 'FCM no longer accepts the access token');
    }
    return answerOf(failure);
  }
}

/** With no `notification`, so that the app gets the data in the background too. */
function requestOf(
  { deviceToken, urgency, secondsLeft, collapseKey }: Handover,
  data: string,
): string {
  const android = JSON.stringify({
    ttl: `${Math.floor(Math.max(0, Math.min(secondsLeft, longestTtlSeconds)))}s`,
    priority: urgency === urgencies.high ? 'high' : 'normal',
    collapse_key: collapseKey,
  });
  const token = JSON.stringify(deviceToken);
  return `{"message":{"token":${token},"android":${android.slice(0, -1)},"data":${data}}}}`;
}

/** Whatever answers at a wrong URL may say 200 too, but names no message. */
function isTaken({ status, body }: Reply): boolean {
  return status === 200 && typeof fieldsOf(body).name === 'string';
}
