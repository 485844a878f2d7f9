import { idPattern, type Inspection } from '../wire.ts';
import { ask, Refused, Watch } from './ask.ts';
import { nameOf } from './device-row.ts';
import { byId, element, setText } from './dom.ts';
import { shortId } from './format.ts';
import { mountInspection } from './inspection.ts';

/** The dialog that inspects a device. Its id is in the page's address, for a reload and for Back. */
export class DeviceDetail {
  readonly #dialog = byId('detail', HTMLDialogElement);
  readonly #showInspection = mountInspection();
  readonly #watch = new Watch({
    everyMs: 2_000,
    ask: () => ask<Inspection>('device', { id: this.#id }),
    show: (inspection) => this.#show(inspection),
    fail: (error) => this.#fail(error),
  });
  #id = '';

  constructor() {
    this.#dialog.addEventListener('close', () => {
      // The event comes late, perhaps after the next device has been opened.
      if (this.#dialog.open) return;
      this.#watch.stop();
      if (idIn(location.hash.slice(1)))
        history.pushState(history.state, '', location.pathname + location.search);
    });
    const field = byId('find-id', HTMLInputElement);
    field.addEventListener('input', () => {
      // So a push URL, which holds a token, is not sent anywhere or put in the address.
      const advice =
        'Give 8 to 32 hex digits: the id of a device or subscription, as logs show it.';
      field.setCustomValidity(idIn(field.value) ? '' : advice);
    });
    element('find').addEventListener('submit', (event) => {
      event.preventDefault();
      this.open(field.value);
    });
    const follow = (): void => this.open(location.hash.slice(1));
    addEventListener('hashchange', follow);
    follow();
  }

  open(text: string): void {
    const id = idIn(text);
    if (!id) return this.#dialog.close();
    this.#id = id;
    const isThere = idIn(location.hash.slice(1)) === id;
    history[isThere ? 'replaceState' : 'pushState'](history.state, '', `#${id}`);
    setText(element('detail-title'), shortId(id));
    setText(element('detail-notes'), '');
    element('inspection').hidden = true;
    if (!this.#dialog.open) this.#dialog.showModal();
    this.#watch.start();
  }

  #show(inspection: Inspection): void {
    setText(element('detail-title'), nameOf(inspection.device));
    setText(element('detail-notes'), inspection.warnings.join('\n'));
    this.#showInspection(inspection);
    element('inspection').hidden = false;
  }

  #fail(error: Error): void {
    const shown = element('inspection');
    if (error instanceof Refused && error.status === 404) shown.hidden = true;
    setText(element('detail-notes'), `${shown.hidden ? '' : 'This is old. '}${error.message}`);
  }
}

function idIn(text: string): string | undefined {
  const id = text.trim().replaceAll('-', '').toLowerCase();
  return idPattern.test(id) ? id : undefined;
}
