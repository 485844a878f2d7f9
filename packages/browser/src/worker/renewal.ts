import { isPassing, request } from '../kept/errands.ts';
import { entryOf, keepEntry } from '../kept/storage.ts';
import { authorized, subscribe } from '../kept/subscription.ts';
import { inTurn, within } from '../kept/waiting.ts';

const stepWithinMs = 20_000;

/**
 * If the browser has changed or dropped its subscription, gives Belfry the new one in the place of
 * the old. It goes by what is stored, since Chrome's event names neither. Tells whether that is done.
 */
export function renew({ scope, pushManager }: ServiceWorkerRegistration): Promise<boolean> {
  return inTurn(async () => {
    const enrolment = (await entryOf(scope))?.enrolment;
    if (!enrolment) return true;
    const { api, vapidPublicKey } = enrolment;
    const subscription = await within(stepWithinMs, subscribe(pushManager, vapidPublicKey));
    const { endpoint } = subscription;
    if (endpoint === enrolment.endpoint) return true;

    const init = authorized('PUT', enrolment.secret, subscription);
    const response = await request(`${api}/browser/subscription`, init, stepWithinMs);
    // Once Belfry has removed the old one, only a page with a token can bring this browser back.
    if (!response.ok) return !isPassing(response);
    const { secret } = (await response.json()) as { secret: string };
    await keepEntry(scope, { ...enrolment, endpoint, secret });
    return true;
  });
}
