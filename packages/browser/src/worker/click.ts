import { warn } from '../kept/waiting.ts';

/** Where Belfry points a notification that has no URL, of an app that has no site. */
const nowhere = /\/api\/v1\/link\/$/;

/** Focuses a window that shows the page, or else opens one. */
export async function openPage(worker: ServiceWorkerGlobalScope, navigate = ''): Promise<void> {
  const target = targetOf(navigate, worker.registration.scope);
  const windows = await worker.clients.matchAll({ type: 'window', includeUncontrolled: true });
  const open = windows.find(({ url }) => url === target || url.startsWith(`${target}#`));
  const focused = await open?.focus().catch(warn);
  if (!focused) await worker.clients.openWindow(target);
}

function targetOf(navigate: string, scope: string): string {
  try {
    const { href } = new URL(navigate, scope);
    return /^https?:/.test(href) && !nowhere.test(href) ? href : scope;
  } catch {
    return scope;
  }
}
