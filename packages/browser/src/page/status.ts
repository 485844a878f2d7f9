import { entryOf } from '../kept/storage.ts';
import { warn, within } from '../kept/waiting.ts';
import { registrationAt, scopesOf } from './registration.ts';
import { obstacle } from './support.ts';
import type { Status, WorkerOption } from './types.ts';

const browserWithinMs = 10_000;

/** What a page should show. It asks neither the user nor Belfry, and never rejects. */
export async function status({ worker }: WorkerOption = {}): Promise<Status> {
  const code = obstacle();
  if (code) return code === 'needs_home_screen' ? 'needs-home-screen' : 'unsupported';
  if (Notification.permission === 'default') return 'not-asked';
  if (Notification.permission === 'denied') return 'denied';
  const scopes = await scopesOf(worker);
  const answers = scopes.map((scope) => within(browserWithinMs, isOn(scope)).catch(warn));
  return (await Promise.all(answers)).includes(true) ? 'on' : 'off';
}

async function isOn(scope: string): Promise<boolean> {
  const enrolment = (await entryOf(scope))?.enrolment;
  if (!enrolment) return false;
  const subscription = await (await registrationAt(scope))?.pushManager.getSubscription();
  return subscription?.endpoint === enrolment.endpoint;
}
