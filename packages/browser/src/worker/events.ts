import { CatchingUp } from './catching-up.ts';
import { openPage } from './click.ts';
import { foreignContent, marksOf, ownContent } from './content.ts';
import { Display } from './display.ts';

/**
 * What is Belfry's goes no further than these listeners, so that a site's own do not show or open
 * it a second time.
 */
export function listen(worker: ServiceWorkerGlobalScope): void {
  const display = new Display(worker.registration);
  const catchingUp = new CatchingUp(worker.registration);

  worker.addEventListener('push', (event) => {
    const own = ownContent(event);
    if (own) event.stopImmediatePropagation();
    const shown = own
      ? display.showOnce(own)
      : display.showUnlessSiteDoes(foreignContent(event, worker.location.host), event);
    const report = own && marksOf(own.options.data)?.report;
    // Not `event.waitUntil`, which may by now be watched for what the site does.
    const reported = shown.then(() => catchingUp.report(report, 'delivered'));
    ExtendableEvent.prototype.waitUntil.call(event, reported);
  });

  worker.addEventListener('notificationclick', (event) => {
    const marks = marksOf(event.notification.data);
    if (!marks) return;
    event.stopImmediatePropagation();
    event.notification.close();
    // Side by side: a browser lets a worker open a window only for a moment after the click.
    event.waitUntil(catchingUp.report(marks.report, 'opened'));
    event.waitUntil(openPage(worker, marks.navigate));
  });

  worker.addEventListener('pushsubscriptionchange', (event) => event.waitUntil(catchingUp.run()));

  worker.addEventListener('sync', (event) => {
    if ('tag' in event && event.tag === CatchingUp.syncTag && event instanceof ExtendableEvent) {
      event.waitUntil(catchingUp.runForSync());
    }
  });
}
