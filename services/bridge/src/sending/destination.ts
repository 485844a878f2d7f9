import type { Result } from '@belfry/outbound';
import type { Logger } from 'pino';
import type { AppProvider } from '../apps/apps.ts';
import type { Answer, Handover, Provider } from '../provider.ts';
import { keyOf } from '../sql/destinations.ts';
import { Health } from './health.ts';

/** One app at one provider, on this node. */
export class Destination {
  readonly name: AppProvider;
  /** What the engine calls it. */
  readonly key: string;
  readonly provider: Provider;
  readonly health: Health;
  readonly results: Record<Result, number> = {
    taken: 0,
    dead: 0,
    busy: 0,
    misconfigured: 0,
    refused: 0,
  };
  /** A hash of its present settings and credentials. */
  settings = '';
  /** The messages with a TTL of 0 that are under way. */
  unstored = 0;

  constructor(name: AppProvider, provider: Provider, log: Logger) {
    this.name = name;
    this.key = keyOf(name);
    this.provider = provider;
    this.health = new Health(log.child(name));
  }

  /** Tries once, and learns from the answer. */
  async send(handover: Handover, setId: string): Promise<Answer> {
    const answer = await this.provider.send(handover);
    this.results[answer.result]++;
    this.health.note(answer, setId);
    return answer;
  }
}
