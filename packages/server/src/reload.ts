import { isDeepStrictEqual } from 'node:util';
import { reasonOf } from '@belfry/protocol';
import { serveSchema, variableOf, type Setting, type Settings } from '@belfry/settings';
import { checkGatewayTokens } from './planning/plan.ts';
import type { Parts } from './wiring/parts.ts';

/** Reads one setting from where it came. Only a secret in a file can have changed. */
export type ReadAgain = (name: keyof Settings) => Partial<Settings>;

type Secret = keyof Settings;

const lookEveryMs = 2_000;

/**
 * Puts a new secret to use, or throws if it does not work. Those that need nothing done are read
 * where they are used. One that is not here is built into a part at the start.
 */
const takers: Partial<Record<Secret, (parts: Parts, next: Settings) => unknown>> = {
  subscribeToken: () => undefined,
  gatewayToken: (_, next) => checkGatewayTokens(next),
  natsUrl: () => undefined,
  databaseUrl: ({ backEnds }, { databaseUrl = '' }) => backEnds.database.useUrl(databaseUrl),
  redisUrl: ({ backEnds }, { redisUrl = '' }) => backEnds.redis?.useUrl(redisUrl),
  clusterToken({ control }, { clusterToken }): void {
    for (const side of [control.server, control.client]) side.useTokens(clusterToken);
  },
};

/** Keeps a node's secrets in step with their files. What is broken is reported, and keeps its value. */
export class Reloading {
  readonly #parts: Parts;
  readonly #readAgain: ReadAgain;
  readonly #secrets: Secret[];
  /** What each file held at the last look, and when a change that needs a restart was told of. */
  readonly #seen = new Map<Secret, unknown>();
  readonly #told = new Map<Secret, unknown>();
  #last: Promise<unknown> = Promise.resolve();

  constructor(parts: Parts, readAgain: ReadAgain) {
    this.#parts = parts;
    this.#readAgain = readAgain;
    this.#secrets = Object.entries<Setting>(serveSchema)
      .filter(([name, { secret }]) => secret && process.env[fileVariableOf(name)])
      .map(([name]) => name as Secret);
    if (this.#secrets.length === 0) return;
    parts.teardown.add(
      parts.delivery.tasks.repeat('follow secrets', lookEveryMs, () => this.#look()),
    );
  }

  /** Reads secrets and certificates again at once. */
  async now(): Promise<void> {
    const { bridge, certificates, control, delivery, log } = this.#parts;
    const changed = await this.#takeAll(this.#secrets);
    bridge?.destinations.reload();
    await Promise.all([certificates?.reload(), control.reload(delivery.tasks)]);
    const failing = Object.entries(delivery.tasks.failing).flatMap(([task, fails]) =>
      fails && task.startsWith('reload ') ? task.slice('reload '.length) : [],
    );
    log.info({ changed, failing }, 'Reloaded');
  }

  /** A file counts once it has read the same twice, so that one which is being written does not. */
  async #look(): Promise<void> {
    const steady = this.#secrets.filter((name) => {
      const before = this.#seen.get(name);
      try {
        this.#seen.set(name, this.#readAgain(name));
      } catch (error) {
        this.#seen.set(name, reasonOf(error));
      }
      return isDeepStrictEqual(before, this.#seen.get(name));
    });
    const changed = await this.#takeAll(steady);
    if (changed.length > 0) this.#parts.log.info({ changed }, 'Using new secrets');
  }

  /** Returns the variables whose new value is now in use. Calls take turns. */
  #takeAll(names: Secret[]): Promise<string[]> {
    const taking = this.#last.then(async () => {
      const taken = await Promise.all(names.map((name) => this.#take(name)));
      return names.filter((_, index) => taken[index]).map(fileVariableOf);
    });
    this.#last = taking;
    return taking;
  }

  async #take(name: Secret): Promise<boolean> {
    const variable = fileVariableOf(name);
    const condition = this.#parts.delivery.tasks.named(`reload ${variable}`, {
      failed: `Keeping the previous value of ${variable}`,
      recovered: `${variable} can be used again`,
    });
    try {
      const isNew = await this.#use(name, this.#readAgain(name));
      condition.setOnly(undefined);
      return isNew;
    } catch (error) {
      condition.setOnly(reasonOf(error));
      return false;
    }
  }

  async #use(name: Secret, next: Partial<Settings>): Promise<boolean> {
    const { plan, log } = this.#parts;
    if (isDeepStrictEqual(next[name], plan.settings[name])) return false;
    const take = takers[name];
    if (take) {
      await take(this.#parts, { ...plan.settings, ...next });
      // In place: every part holds this one object.
      Object.assign(plan.settings, next);
    } else if (!isDeepStrictEqual(next, this.#told.get(name))) {
      this.#told.set(name, next);
      const variable = fileVariableOf(name);
      log.warn({ variable }, 'This secret has changed, and takes effect only after a restart');
    }
    return take !== undefined;
  }
}

function fileVariableOf(name: string): string {
  return `${variableOf(name)}_FILE`;
}
