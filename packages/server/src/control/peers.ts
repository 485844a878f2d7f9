import { setTimeout as sleep } from 'node:timers/promises';
import type { Method, NodeAddress, ReceivedResponse, RequestOf } from '@belfry/cluster';
import type { RosterEntry } from '@belfry/store';
import type { ControlPort } from './control-port.ts';
import type { Controlled } from './controlled.ts';

const redisDown = 'Redis cannot be reached, so a node of release 0.2 or older would be left out.';
const bothDown =
  'Redis cannot be reached, nor can the database, so only the asked node is known. The connections of the others are not.';
export const answerWithinMs = 1_000;
/** gRPC's status for a call that the other side does not know. */
const unimplemented = 12;

export function isFromOlderRelease(error: unknown): boolean {
  return ((error as Error).cause as { code?: number } | null)?.code === unimplemented;
}

type Sources = Pick<Controlled, 'control' | 'directory' | 'roster'>;

/** The other nodes, for one call of the control API. One that does not answer is not asked again. */
export class Peers {
  /** What could not be found out, in sentences. */
  readonly warnings: string[] = [];
  /** The nodes of the last day, the latest first. Empty while the database is down. */
  readonly roster: readonly RosterEntry[];
  readonly #control: ControlPort;
  readonly #silent = new Set<string>();
  #nodes: NodeAddress[] = [];
  #unlisted = false;

  /** A node that either Redis or the database knows of is one: each of the two may be down. */
  static async find({ control, directory, roster }: Sources): Promise<Peers> {
    const [listed, entries] = await Promise.all([
      directory ? directory.nodes().catch(() => undefined) : [],
      roster &&
        Promise.race([
          roster.entries().catch(() => undefined),
          sleep(answerWithinMs, undefined, { ref: false }),
        ]),
    ]);
    const peers = new Peers(control, entries ?? []);
    if (!listed) peers.warnings.push(entries ? redisDown : bothDown);
    const running = peers.roster.filter(({ state }) => state === 'running').reverse();
    const byName = new Map(
      [...running, ...(listed ?? [])].map(({ name, address }) => [name, address]),
    );
    byName.delete(control.self.name);
    peers.#nodes = Array.from(byName, ([name, address]) => ({ name, address }));
    peers.#unlisted = !listed && !entries;
    return peers;
  }

  private constructor(control: ControlPort, roster: readonly RosterEntry[]) {
    this.roster = roster;
    this.#control = control;
  }

  get nodes(): readonly NodeAddress[] {
    return this.#nodes;
  }

  /** Whether some node may run that has not been found, or has not answered. */
  get incomplete(): boolean {
    return this.#unlisted || this.#silent.size > 0;
  }

  /** The answers by the name of their node. */
  async ask<M extends Method>(
    method: M,
    request: RequestOf<M>,
  ): Promise<Map<string, ReceivedResponse<M>>> {
    const answers = new Map<string, ReceivedResponse<M>>();
    const askOne = async ({ name, address }: NodeAddress): Promise<void> => {
      try {
        answers.set(
          name,
          await this.#control.client.call(address, method, request, answerWithinMs),
        );
      } catch (error) {
        this.#silent.add(name);
        this.warnings.push(
          isFromOlderRelease(error)
            ? `${name} runs an older release, and is left out.`
            : `${name} does not answer at ${(error as Error).message}`,
        );
      }
    };
    await Promise.all(this.#nodes.filter(({ name }) => !this.#silent.has(name)).map(askOne));
    return answers;
  }
}
