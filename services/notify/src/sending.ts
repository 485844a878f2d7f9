import type { Step } from '@belfry/delivery';
import type { Stop } from '@belfry/tasks';
import type { App } from './apps/app.ts';
import type { NotifyContext } from './context.ts';
import { acceptNotification } from './notifications/accept.ts';
import type { NewNotification } from './notifications/schemas.ts';
import { Workers } from './workers.ts';

const anyApp = {
  name: 'notify-any-app',
  flushless: true,
  text: 'select from belfry.notify_apps limit 1',
};

const cancel = { name: 'notify-cancel', text: 'select belfry.notify_cancel($1, $2) as found' };

/** Takes notifications, and has them sent. Nothing runs until an app exists. */
export class Sending {
  /** The notifications that this node has accepted. */
  accepted = 0;
  workers: Workers | undefined;
  readonly #context: NotifyContext;
  #stopLooking: Stop | undefined;
  #isClosed = false;

  /** Only in a cluster can an app come to exist without this node's knowing. */
  static async start(context: NotifyContext, isClustered: boolean): Promise<Sending> {
    const sending = new Sending(context);
    const look = async (): Promise<boolean> => (await context.database.query(anyApp)).length > 0;
    if (await look()) sending.begin();
    else if (isClustered) {
      const hear = (exists: boolean): void => void (exists && sending.begin());
      sending.#stopLooking = context.delivery.chores.share('look for apps', 2_000, look, hear);
    }
    return sending;
  }

  private constructor(context: NotifyContext) {
    this.#context = context;
  }

  /** An app exists. */
  begin(): void {
    if (this.workers || this.#isClosed) return;
    this.workers = new Workers(this.#context);
    // Later, so that the node that found the app has told the others.
    setImmediate(() => void this.#stopLooking?.());
  }

  /** Returns its id, once it is committed. */
  async send(
    app: App,
    given: NewNotification,
    idempotencyKey?: string,
    step?: Step,
  ): Promise<string> {
    const request = { app, given, idempotencyKey, traceparent: step?.traceparent };
    const { id, stage } = await acceptNotification(this.#context, request);
    // Its Idempotency-Key has been used before.
    if (stage === null) return id;
    this.accepted++;
    if (stage === 'expanding') this.workers?.advancing.wake();
    if (stage !== 'scheduled') this.workers?.pushes.wake();
    return id;
  }

  /** Returns whether the app has such a notification. */
  async cancel(appId: number, id: string): Promise<boolean> {
    const { database } = this.#context;
    const { found } = await database.queryRow<{ found: boolean }>(cancel, [appId, id]);
    if (found) this.workers?.advancing.wake();
    return found;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([this.#stopLooking?.(), this.workers?.close()]);
  }
}
