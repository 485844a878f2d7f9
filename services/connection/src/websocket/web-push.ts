import { Shortage } from '@belfry/delivery';
import {
  broadcastFrame,
  idOf,
  notificationFrame,
  parseRestriction,
  parseUrgency,
  parseUuid,
  parseWebPushFrame,
  Problem,
  randomId,
  reportsFailure,
  shortId,
  type Message,
  type WebPushFrame,
} from '@belfry/protocol';
import { Agent, refusal, type Visitor } from './agent.ts';
import type { AfterHello, Dialect, Hello, Peer, Session } from './dialect.ts';

/** Web Push as Firefox, Sunup and KDE's distributor speak it. */
export const webPush: Dialect<WebPushFrame> = {
  protocol: 'websocket',
  parse: parseWebPushFrame,

  /** A new uaid makes Firefox drop all its subscriptions, so only the database may call one unknown. */
  async greet(hello: Hello<WebPushFrame>, visitor: Visitor): Promise<WebPushSession> {
    const { uaid, use_webpush: isBrowser, channelIDs } = hello;
    const { delivery, log } = visitor.context;
    const known = uaid && (await Agent.find(idOf('uaid', uaid), visitor));
    if (known && known.stored && !(await startsOverWithout(known, channelIDs, isBrowser))) {
      return new WebPushSession(uaid, known, isBrowser);
    }
    // Sunup does not look at the answer to a register, and would seem to work.
    if (!isBrowser) await delivery.gate.admit(visitor.pass);
    const fresh = randomId();
    const agent = await Agent.find(idOf('uaid', fresh), visitor);
    if (known) {
      const ids = { id: shortId(agent.setId), oldId: shortId(known.setId), isBrowser };
      log.info(ids, 'A device gave a uaid that is not known, and has got a new one');
    }
    return new WebPushSession(fresh, agent, isBrowser);
  },
};

/** Whether a browser has listed a channel that is not stored, and so has had its uaid removed. */
async function startsOverWithout(
  agent: Agent,
  listed: string[] | undefined,
  isBrowser: boolean,
): Promise<boolean> {
  if (!listed?.length) return false;
  const channels = await agent.context.delivery.subscriptions.channelsOf(agent.setId);
  const lost = listed.map(parseUuid).filter((channel) => channel && !channels.has(channel)).length;
  if (lost === 0) return false;
  if (isBrowser) await agent.forget();
  else agent.lost(lost, false);
  return isBrowser;
}

class WebPushSession implements Session<WebPushFrame> {
  readonly agent: Agent;
  readonly #isBrowser: boolean;
  readonly #uaid: string;

  constructor(uaid: string, agent: Agent, isBrowser: boolean) {
    this.#uaid = uaid;
    this.agent = agent;
    this.#isBrowser = isBrowser;
  }

  /** KDE's distributor takes a new uaid in silence, and keeps its dead endpoints. */
  get startsOver(): boolean {
    return this.#isBrowser;
  }

  /** The distributors do not send `use_webpush`, but need it in the answer. */
  greeting({ broadcasts }: Hello<WebPushFrame>, peer: Peer): object {
    return {
      messageType: 'hello',
      uaid: this.#uaid,
      status: 200,
      use_webpush: true,
      broadcasts: peer.context.audience.subscribe(peer, broadcasts),
    };
  }

  handle(frame: AfterHello<WebPushFrame>, peer: Peer): object | undefined | Promise<object> {
    switch (frame.messageType) {
      case 'ack':
        for (const { version, code } of frame.updates) {
          this.agent.acknowledge(version, !reportsFailure(code));
        }
        return undefined;
      case 'ping':
        return {};
      case 'register':
        return this.#register(frame.channelID, frame.key);
      case 'unregister':
        return this.agent.unregister(frame.channelID).then(() => ({ ...frame, status: 200 }));
      case 'forget':
        return this.agent.forget().then(() => ({ ...frame, status: 200 }));
      case 'urgency':
        return this.#setUrgency(frame.min);
      case 'nack':
        this.agent.context.delivery.counters.nacks++;
        return undefined;
      case 'broadcast_subscribe':
        return broadcastFrame(peer.context.audience.subscribe(peer, frame.broadcasts));
    }
  }

  notify(messages: Message[]): string[] {
    // Sunup cannot parse a notification without data, and Firefox would try to decrypt an empty one.
    return messages.map((message) => notificationFrame(message, !this.#isBrowser));
  }

  async #register(channelID: string, key: unknown): Promise<object> {
    const answer = { messageType: 'register', channelID };
    try {
      const vapidKey = key === undefined || key === null ? undefined : parseRestriction(key, 'key');
      const pushEndpoint = await this.agent.register(channelID, false, vapidKey);
      return { ...answer, status: 200, pushEndpoint };
    } catch (error) {
      return { ...answer, ...this.#refuse(error) };
    }
  }

  #setUrgency(min: unknown): object {
    try {
      this.agent.setMinUrgency(parseUrgency(typeof min === 'string' ? min : '', 'very-low'));
      return { messageType: 'urgency', status: 200 };
    } catch (error) {
      return { messageType: 'urgency', ...this.#refuse(error) };
    }
  }

  /** An outage closes the socket instead: Firefox then repeats the request, rather than failing it. */
  #refuse(error: unknown): object {
    if (!(error instanceof Problem) || error.code === 'set_invalid') throw error;
    if (error.status === 503 && !(error instanceof Shortage)) throw error;
    this.agent.refused(error);
    return refusal(error);
  }
}
