import {
  asProblem,
  formatUuid,
  idOf,
  parseSimplePushFrame,
  parseUuid,
  randomId,
  updatesFrame,
  type Message,
  type SimplePushFrame,
} from '@belfry/protocol';
import { Agent, refusal, type Visitor } from './agent.ts';
import type { AfterHello, Dialect, Hello, Session } from './dialect.ts';

/** The SimplePush draft (draft-turner-push-proto). */
export const simplePush: Dialect<SimplePushFrame> = {
  protocol: 'simplepush',
  parse: parseSimplePushFrame,

  async greet(
    { uaid, channelIDs }: Hello<SimplePushFrame>,
    visitor: Visitor,
  ): Promise<SimplePushSession> {
    const known = uaid && (await Agent.find(idOf('simplepush-uaid', uaid), visitor));
    // Firefox sends no list at all, which must not be read as an empty one.
    if (known && known.stored && (!channelIDs || (await synchronize(known, channelIDs)))) {
      return new SimplePushSession(uaid, known);
    }
    const fresh = randomId();
    const agent = await Agent.find(idOf('simplepush-uaid', fresh), visitor);
    // Unlike Firefox, these clients come back with their uaid before they have a channel.
    await agent.storeIfAllowed();
    return new SimplePushSession(fresh, agent);
  },
};

/**
 * Removes the channels that the agent no longer lists (section 9). If it lists one that is unknown
 * here, the two are out of step and it gets a new uaid (section 6.1.2). It then drops all its
 * channels, so they are removed here too, and their senders learn of it.
 */
async function synchronize(agent: Agent, listed: string[]): Promise<boolean> {
  const { subscriptions } = agent.context.delivery;
  const channels = await subscriptions.channelsOf(agent.setId);
  for (const channel of new Set(listed.map(parseUuid))) {
    if (channel !== undefined && channels.delete(channel)) continue;
    await subscriptions.removeAll([agent.setId], []);
    return false;
  }
  if (channels.size > 0) await subscriptions.removeAll([], [...channels.values()]);
  return true;
}

class SimplePushSession implements Session<SimplePushFrame> {
  readonly agent: Agent;
  readonly startsOver = true;
  readonly #uaid: string;
  /** The update last sent on each channel, until it is acknowledged. */
  readonly #sent = new Map<string | undefined, Pick<Message, 'id' | 'version'>>();

  constructor(uaid: string, agent: Agent) {
    this.#uaid = uaid;
    this.agent = agent;
  }

  greeting(): object {
    return { messageType: 'hello', uaid: formatUuid(this.#uaid), status: 200 };
  }

  handle(frame: AfterHello<SimplePushFrame>): object | undefined | Promise<object> {
    switch (frame.messageType) {
      case 'ack':
        for (const { channelID, version } of frame.updates) this.#acknowledge(channelID, version);
        return undefined;
      case 'ping':
        return {};
      case 'register':
        return this.#answer(frame, async () => ({
          pushEndpoint: await this.agent.register(frame.channelID, true),
        }));
      case 'unregister':
        this.#sent.delete(parseUuid(frame.channelID));
        return this.#answer(frame, () => this.agent.unregister(frame.channelID).then(() => ({})));
      case 'nack':
      case 'broadcast_subscribe':
        return undefined;
    }
  }

  notify(messages: Message[]): string[] {
    for (const { channel = '', id, version } of messages) {
      this.#sent.set(parseUuid(channel), { id, version });
    }
    return [updatesFrame(messages)];
  }

  /** Any other version than the one last sent leaves that one pending. */
  #acknowledge(channelID: string, version: string): void {
    const channel = parseUuid(channelID);
    const sent = this.#sent.get(channel);
    if (sent?.version !== version) return;
    this.#sent.delete(channel);
    this.agent.acknowledge(sent.id, true);
  }

  /** The draft allows 200, 409 and 500 alone (sections 6.2.2 and 6.3.2). */
  async #answer(request: object, work: () => Promise<object>): Promise<object> {
    try {
      return { ...request, status: 200, ...(await work()) };
    } catch (error) {
      const problem = asProblem(error);
      if (!problem.passing && problem.status !== 409) throw problem;
      this.agent.refused(problem);
      return { ...request, ...refusal(problem, problem.passing ? 500 : 409) };
    }
  }
}
