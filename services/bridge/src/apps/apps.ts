import { hash } from 'node:crypto';
import { dirname } from 'node:path';
import { reasonOf } from '@belfry/protocol';
import { UsageError } from '@belfry/settings';
import { type Tasks } from '@belfry/tasks';
import type { Logger } from 'pino';
import { Apns } from '../apns/apns.ts';
import { Fcm } from '../fcm/fcm.ts';
import type { Provider, ProviderName } from '../provider.ts';
import { keyOf } from '../sql/destinations.ts';
import {
  nameOf,
  parseApnsKey,
  parseAuthorities,
  parseServiceAccount,
  readFile,
  readFiles,
  type Files,
} from './credentials.ts';
import { Replaceable } from './replaceable.ts';
import { parseApps, type Entry } from './schema.ts';

/** The files are compared this often. Watching them would miss a swapped Kubernetes volume. */
const rereadMs = 1_000;

export interface AppProvider {
  app: string;
  provider: ProviderName;
}

interface AppsOptions {
  log: Logger;
  tasks: Tasks;
  /** A reload has added or changed this one, so what waits for it is worth another try. */
  onChange?: (changed: AppProvider) => void;
}

export interface Apps {
  /** The same object for as long as the file names it, whatever else changes. */
  provider(app: string, name: ProviderName): Provider | undefined;
  /** A hash of all that its provider was made from, and whether it refuses what does not fit. */
  settingsOf(which: AppProvider): { hash: string; refusesLarge: boolean };
  list(): AppProvider[];
  /** Happens every second by itself. Never throws: whatever is broken keeps its last good version. */
  reload(): void;
  /** Sends in progress end at once, as `busy`. */
  close(): Promise<void>;
}

interface Loaded {
  entry: Entry;
  /** All that the provider was made from. */
  source: string;
  provider: Replaceable;
}

/** Follows the file of `--bridge-apps`. Throws a UsageError for a mistake, and connects to nobody. */
export function openApps(path: string, { log, tasks, onChange }: AppsOptions): Apps {
  const loaded = new Map<string, Loaded>();
  let removed: Replaceable[] = [];
  let file = { text: undefined as string | undefined, entries: [] as Entry[] };

  function readEntries(): void {
    const text = readFile(path, 'the file');
    if (text !== file.text) file = { text, entries: parseApps(text) };
  }

  /** Whether anything has changed. */
  function load(entry: Entry): boolean {
    const files = readFiles(entry, dirname(path));
    const source = JSON.stringify([entry, files]);
    const before = loaded.get(keyOf(entry));
    if (source === before?.source) return false;
    const fresh = providerOf(entry, files);
    before?.provider.replace(fresh);
    const provider = before?.provider ?? new Replaceable(fresh);
    loaded.set(keyOf(entry), { entry, source, provider });
    return true;
  }

  function removeUnnamed(): void {
    const named = new Set(file.entries.map(keyOf));
    removed = removed.filter(({ isClosed }) => !isClosed);
    for (const [key, { entry, provider }] of loaded) {
      if (named.has(key)) continue;
      loaded.delete(key);
      provider.retire();
      removed.push(provider);
      log.info({ app: entry.app, provider: entry.provider }, 'No longer in --bridge-apps');
    }
  }

  /** Returns the mistakes. One app's broken key does not keep another from getting a new one. */
  function refresh(changed: (which: AppProvider) => void): string | undefined {
    const mistakes: string[] = [];
    const attempt = (step: () => void): void => {
      try {
        step();
      } catch (error) {
        mistakes.push(reasonOf(error));
      }
    };
    attempt(readEntries);
    for (const entry of file.entries) {
      attempt(() => {
        if (load(entry)) changed({ app: entry.app, provider: entry.provider });
      });
    }
    // An app that was renamed with a mistake would otherwise be gone under both names.
    if (mistakes.length === 0) removeUnnamed();
    return mistakes.length > 0 ? `--bridge-apps ${path}: ${mistakes.join('; ')}.` : undefined;
  }

  const mistakes = refresh(() => undefined);
  if (mistakes) throw new UsageError(mistakes);

  const condition = tasks.named('reload --bridge-apps', {
    failed: 'Keeping the previous apps and credentials',
    recovered: 'The apps and their credentials can be read again',
  });
  let isClosed = false;
  function reload(): void {
    if (isClosed) return;
    const mistakes = refresh((which) => {
      log.info(which, 'Using new settings or credentials from --bridge-apps');
      onChange?.(which);
    });
    condition.setOnly(mistakes);
  }
  const timer = setInterval(reload, rereadMs).unref();

  return {
    provider: (app, provider) => loaded.get(keyOf({ app, provider }))?.provider,
    settingsOf(which): { hash: string; refusesLarge: boolean } {
      const { source = '', entry } = loaded.get(keyOf(which)) ?? {};
      const refusesLarge = entry?.fields.refuseLarge === true;
      return { hash: hash('sha256', source).slice(0, 32), refusesLarge };
    },
    list: () => [...loaded.values()].map(({ entry: { app, provider } }) => ({ app, provider })),
    reload,
    async close(): Promise<void> {
      isClosed = true;
      clearInterval(timer);
      const current = [...loaded.values()].map(({ provider }) => provider);
      await Promise.all([...current, ...removed].map((provider) => provider.close()));
    },
  };
}

function providerOf(entry: Entry, { credential, ca: caText }: Files): Provider {
  const ca = caText === undefined ? undefined : parseAuthorities(caText, nameOf(entry, 'caFile'));
  if (entry.provider === 'apns') {
    const key = parseApnsKey(credential, nameOf(entry, 'keyFile'));
    return new Apns({ ...entry.fields, key, ca });
  }
  const account = parseServiceAccount(credential, nameOf(entry, 'serviceAccountFile'));
  return new Fcm({ ...entry.fields, account, ca });
}
