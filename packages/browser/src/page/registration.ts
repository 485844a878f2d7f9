import { read } from '../kept/storage.ts';
import { warn } from '../kept/waiting.ts';
import { BelfryError } from './errors.ts';
import type { WorkerOption } from './types.ts';

type Worker = WorkerOption['worker'];

const defaultWorker = '/belfry-worker.js';

export function scopeOf(worker: Worker = defaultWorker): string {
  if (worker instanceof ServiceWorkerRegistration) return worker.scope;
  return new URL('.', new URL(worker, document.baseURI)).href;
}

/** The scope of this worker; or with none, the default one and each that `enable` has used. */
export async function scopesOf(worker: Worker): Promise<string[]> {
  const used = worker ? [] : ((await read('scopes').catch(warn)) ?? []);
  return [...new Set([scopeOf(worker), ...used.map(({ scope }) => scope)])];
}

export async function registrationAt(
  scope: string,
): Promise<ServiceWorkerRegistration | undefined> {
  const nearest = await navigator.serviceWorker.getRegistration(scope);
  return nearest?.scope === scope ? nearest : undefined;
}

/** Registers the worker if need be, and waits until it can take a subscription. */
export async function activate(worker: Worker): Promise<ServiceWorkerRegistration> {
  const registration =
    worker instanceof ServiceWorkerRegistration ? worker : await register(worker);
  // `navigator.serviceWorker.ready` never comes for a page outside the scope, or a failed install.
  while (!registration.active) {
    const coming = newestOf(registration);
    if (!coming || coming.state === 'redundant') throw new BelfryError('worker_not_found');
    await new Promise((resolve) => coming.addEventListener('statechange', resolve, { once: true }));
  }
  return registration;
}

async function register(worker: string | URL | undefined): Promise<ServiceWorkerRegistration> {
  const script = new URL(worker ?? defaultWorker, document.baseURI).href;
  const found = await registrationAt(scopeOf(worker));
  const current = found && newestOf(found)?.scriptURL;
  if (found && current === script) return found;
  // A scope has one worker, so the default would take the place of the site's own.
  if (current && !worker) throw new BelfryError('worker_conflict');
  return navigator.serviceWorker.register(script);
}

function newestOf(registration: ServiceWorkerRegistration): ServiceWorker | null {
  return registration.installing ?? registration.waiting ?? registration.active;
}
