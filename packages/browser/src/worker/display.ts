import { change, read } from '../kept/storage.ts';
import { warn, within } from '../kept/waiting.ts';
import type { Content, OwnContent } from './content.ts';

const maxRemembered = 500;
/** Past this, showing a notification twice is the lesser harm. */
const recallWithinMs = 3_000;
/** How long a site's own listeners are given to show a push that is not Belfry's. */
const siteWithinMs = 10_000;

/** Sees to it that each push is shown, by this worker or by the site's own code, and only once. */
export class Display {
  readonly #show: ServiceWorkerRegistration['showNotification'];
  /** A push that comes while its copy is being shown waits for that. */
  #showing: Promise<unknown> = Promise.resolve();
  #shownBySite = 0;

  constructor(registration: ServiceWorkerRegistration) {
    this.#show = registration.showNotification.bind(registration);
    // The list of notifications cannot tell: one that replaces its like leaves that unchanged.
    registration.showNotification = (...all) => {
      this.#shownBySite++;
      return this.#show(...all);
    };
  }

  /** Rejects if it is not shown. */
  showOnce(content: OwnContent): Promise<void> {
    const shown = this.#showing.then(() => this.#showIfNew(content));
    this.#showing = within(recallWithinMs, shown).catch(warn);
    return shown;
  }

  /** Must be called as the event is dispatched, before the site's listeners have it. */
  showUnlessSiteDoes({ title, options }: Content, event: PushEvent): void {
    const before = this.#shownBySite;
    const siteWork: Promise<unknown>[] = [];
    const waitUntil = event.waitUntil.bind(event);
    event.waitUntil = (promise: Promise<unknown>) => {
      siteWork.push(promise);
      waitUntil(promise);
    };
    // A timer, since a promise that is already settled would go on before the next listener runs.
    const dispatched = new Promise((resolve) => setTimeout(resolve));
    waitUntil(
      dispatched.then(async () => {
        await within(siteWithinMs, Promise.allSettled(siteWork)).catch(warn);
        if (this.#shownBySite === before) await this.#show(title, options);
      }),
    );
  }

  async #showIfNew({ title, options, report, isProposed }: OwnContent): Promise<void> {
    const shown = await within(recallWithinMs, read('shown')).catch(warn);
    if (shown?.includes(report)) return;
    // If Safari does not take this in the place of what it proposed, it shows that.
    await this.#show(title, options).catch((error: unknown) => {
      if (!isProposed) throw error;
    });
    await change('shown', (all) => [...all, report].slice(-maxRemembered)).catch(warn);
  }
}
