import { sendErrand } from './errands.ts';
import type { Enrolment, Errand } from './storage.ts';

/** The browser's subscription under this key. One that was made under another is replaced. */
export async function subscribe(manager: PushManager, key: string): Promise<PushSubscription> {
  const binary = atob(key.replaceAll('-', '+').replaceAll('_', '/'));
  const applicationServerKey = Uint8Array.from(binary, (one) => one.charCodeAt(0));
  const old = await manager.getSubscription();
  const oldKey = old?.options.applicationServerKey;
  if (oldKey && new Uint8Array(oldKey).join() === applicationServerKey.join()) return old;
  await old?.unsubscribe();
  return manager.subscribe({ userVisibleOnly: true, applicationServerKey });
}

export function authorized(method: string, bearer: string, body?: object): Errand['init'] {
  const headers = { authorization: `Bearer ${bearer}`, 'content-type': 'application/json' };
  return { method, headers, body: JSON.stringify(body) };
}

/** Has Belfry remove a subscription, now or later. Tells whether that is done. */
export function withdraw({ api, secret }: Enrolment): Promise<boolean> {
  return sendErrand(`${api}/browser/subscription`, authorized('DELETE', secret));
}
