import { runErrands, sendErrand } from '../kept/errands.ts';
import { warn, within } from '../kept/waiting.ts';
import { openPage } from './click.ts';
import { foreignContent, marksOf, ownContent } from './content.ts';
import { Display } from './display.ts';
import { renew } from './renewal.ts';
import { Retrying } from './retrying.ts';

/** A browser may keep the next push back until this one's event has ended. */
const reportWithinMs = 3_000;

/**
 * What is Belfry's goes no further than these listeners, so that a site's own do not show or open
 * it a second time.
 */
export function listen(worker: ServiceWorkerGlobalScope): void {
  const { registration } = worker;
  const display = new Display(registration);
  const errands = new Retrying(registration, 'belfry-errands', runErrands);
  const renewal = new Retrying(registration, 'belfry-renewal', () => renew(registration));

  /** Also sends the reports that still wait. A notification that is not Belfry's has no `url`. */
  async function report(url: string | undefined, event: 'delivered' | 'opened'): Promise<void> {
    // With no content type of its own, the request needs no preflight.
    const init = { method: 'POST', body: JSON.stringify({ event }) };
    const sending = Promise.all([runErrands(), !url || sendErrand(url, init)]);
    const settled = sending.then((sent) => (sent.includes(false) ? errands.runLater() : undefined));
    await within(reportWithinMs, settled).catch(warn);
  }

  worker.addEventListener('push', (event) => {
    const own = ownContent(event);
    if (!own) return display.showUnlessSiteDoes(foreignContent(event, worker.location.host), event);
    event.stopImmediatePropagation();
    event.waitUntil(display.showOnce(own).then(() => report(own.report, 'delivered')));
  });

  worker.addEventListener('notificationclick', (event) => {
    const marks = marksOf(event.notification.data);
    if (!marks) return;
    event.stopImmediatePropagation();
    event.notification.close();
    // Side by side: a browser lets a worker open a window only for a moment after the click.
    event.waitUntil(report(marks.report, 'opened'));
    event.waitUntil(openPage(worker, marks.navigate));
  });

  worker.addEventListener('pushsubscriptionchange', (event) => event.waitUntil(renewal.run()));

  worker.addEventListener('sync', (untyped) => {
    const event = untyped as ExtendableEvent & { tag: string };
    event.waitUntil(Promise.all([errands.sync(event.tag), renewal.sync(event.tag)]));
  });
}
