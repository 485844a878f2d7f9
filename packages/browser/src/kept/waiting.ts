/** Much of what a browser is asked may never be answered, and cannot be called off. */
export function within<T>(limitMs: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`No answer in ${limitMs} ms`)), limitMs);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** For a failure that must not stop what follows. The console is the only log that a browser has. */
export function warn(error: unknown): undefined {
  console.warn('Belfry:', error);
}

/** Longer than any holder needs, unless its tab has been frozen. */
const turnWithinMs = 60_000;

/** Keeps the tabs and the worker of a site from changing its subscription at the same time. */
export async function inTurn<T>(work: () => Promise<T>): Promise<T> {
  if (!('locks' in navigator)) return work();
  let started: Promise<T> | undefined;
  const signal = AbortSignal.timeout(turnWithinMs);
  await navigator.locks
    .request('belfry', { signal }, () => Promise.allSettled([(started = work())]))
    .catch(warn);
  return started ?? work();
}
