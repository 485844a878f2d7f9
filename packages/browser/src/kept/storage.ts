import { within } from './waiting.ts';

/** A subscription that Belfry knows. */
export interface Enrolment {
  /** The URL of Belfry's API. */
  api: string;
  vapidPublicKey: string;
  endpoint: string;
  /** Lets this browser replace or remove the subscription, long after its token has expired. */
  secret: string;
}

/** A request that is made until it is answered. */
export interface Errand {
  id: string;
  url: string;
  init: { method: string; headers?: Record<string, string>; body?: string };
  expiresAt: number;
}

/** A site's pages and its worker may be of different releases, so these shapes only grow. */
interface Kept {
  /** By the scope of the worker. An entry with no enrolment says that `disable` was called. */
  scopes: { scope: string; enrolment?: Enrolment }[];
  errands: Errand[];
  /** The report URLs of the latest notifications. */
  shown: string[];
}

const answerWithinMs = 10_000;

export function read<Name extends keyof Kept>(name: Name): Promise<Kept[Name]> {
  return change(name);
}

/**
 * Changes a list in one transaction, and returns it. This is IndexedDB, and not a cache, since many
 * workers delete each cache that they do not know.
 */
export function change<Name extends keyof Kept>(
  name: Name,
  edit?: (list: Kept[Name]) => Kept[Name],
): Promise<Kept[Name]> {
  const changed = new Promise<Kept[Name]>((resolve, reject) => {
    const opening = indexedDB.open('belfry');
    opening.onupgradeneeded = () => opening.result.createObjectStore('kept');
    opening.onerror = () => reject(new Error('IndexedDB did not open', { cause: opening.error }));
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('kept', edit ? 'readwrite' : 'readonly');
      const store = transaction.objectStore('kept');
      const reading = store.get(name);
      reading.onsuccess = () => {
        const list = (reading.result ?? []) as Kept[Name];
        const edited = edit?.(list);
        if (edited) store.put(edited, name);
        transaction.oncomplete = () => resolve(edited ?? list);
      };
      transaction.onabort = () =>
        reject(new Error('IndexedDB refused a change', { cause: transaction.error }));
      opening.result.close();
    };
  });
  return within(answerWithinMs, changed);
}

export async function entryOf(scope: string): Promise<Kept['scopes'][number] | undefined> {
  return (await read('scopes')).find((one) => one.scope === scope);
}

export async function keepEntry(scope: string, enrolment?: Enrolment): Promise<void> {
  await change('scopes', (all) => [
    ...all.filter((one) => one.scope !== scope),
    { scope, enrolment },
  ]);
}
