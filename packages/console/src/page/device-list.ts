import type { DevicePage } from '../wire.ts';
import { ask, Watch } from './ask.ts';
import { deviceColumns, type DeviceRow } from './device-row.ts';
import { byId, element, setText } from './dom.ts';
import { mountTable } from './table.ts';

const typingMs = 300;

/**
 * One page of the devices at a time, so that its cost does not grow with their number. The filters
 * are in the page's address, and the trail in its history, so Back and a reload keep them.
 */
export class DeviceList {
  readonly #form = byId('filters', HTMLFormElement);
  readonly #nodes = byId('node-filter', HTMLSelectElement);
  readonly #showRows: (rows: DeviceRow[]) => void;
  readonly #watch = new Watch({
    everyMs: 3_000,
    ask: () => ask<DevicePage>('devices', { ...this.#filters, after: this.#trail.at(-1) ?? '' }),
    show: (page) => this.#show(page),
    fail: ({ message }) => setText(element('device-notes'), `The list is old. ${message}`),
  });
  #filters: Record<string, string> = {};
  /** Where each page after the first began, up to the one that is shown. */
  #trail: string[] = [];
  #next = '';
  /** Whether the page that is shown has no device, and so is not worth coming back to. */
  #blank = false;
  /** Whether the next answer is another page, which is read from its top. */
  #turned = false;

  constructor(open: (id: string) => void) {
    this.#showRows = mountTable(element('device-list'), deviceColumns(open), ({ id }) => id);
    let typing: number | undefined;
    const filterIn = (ms: number): void => {
      clearTimeout(typing);
      typing = setTimeout(() => this.#filter(), ms);
    };
    this.#form.addEventListener('input', ({ target }) =>
      filterIn((target as HTMLInputElement).type === 'search' ? typingMs : 0),
    );
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      filterIn(0);
    });
    element('previous').addEventListener('click', () => {
      if (this.#trail.length > 0) this.#turnTo(this.#trail.slice(0, -1));
    });
    element('next').addEventListener('click', () => {
      const kept = this.#blank ? this.#trail.slice(0, -1) : this.#trail;
      if (this.#next) this.#turnTo([...kept, this.#next]);
    });
    addEventListener('popstate', () => this.#follow());
    this.#follow();
  }

  /** A node that is chosen stays on offer when it has gone. */
  offerNodes(names: string[]): void {
    const { options, value } = this.#nodes;
    const offered = [...new Set(['', ...names, value])];
    this.#nodes.hidden = offered.length <= 2;
    if (offered.join('\n') === Array.from(options, (option) => option.value).join('\n')) return;
    this.#nodes.replaceChildren(
      ...offered.map((name) => new Option(name || 'Any node', name, false, name === value)),
    );
  }

  #filter(): void {
    const query = new URLSearchParams();
    new FormData(this.#form).forEach((value, name) => {
      if (typeof value === 'string' && value.trim()) query.set(name, value.trim());
    });
    const { invitation } = this.#filters;
    // One step back undoes a whole word.
    const isTyping =
      invitation && query.has('invitation') && query.get('invitation') !== invitation;
    const url = new URL(location.pathname, location.href);
    url.search = query.toString();
    history[isTyping || url.search === location.search ? 'replaceState' : 'pushState']([], '', url);
    this.#load();
  }

  #turnTo(trail: string[]): void {
    history.pushState(trail, '');
    this.#turned = true;
    this.#load();
  }

  /** Sets the form to what the address says. */
  #follow(): void {
    const query = new URLSearchParams(location.search);
    const node = query.get('node');
    if (node) this.offerNodes([...Array.from(this.#nodes.options, ({ value }) => value), node]);
    for (const field of this.#form.querySelectorAll<HTMLInputElement>('[name]')) {
      if (field.type === 'checkbox') field.checked = query.get(field.name) === 'true';
      else field.value = query.get(field.name) ?? '';
    }
    this.#load();
  }

  #load(): void {
    this.#filters = {};
    new URLSearchParams(location.search).forEach((value, name) => {
      if (this.#form.elements.namedItem(name)) this.#filters[name] = value;
    });
    this.#trail = Array.isArray(history.state) ? (history.state as string[]) : [];
    this.#next = '';
    element('device-list').ariaBusy = 'true';
    this.#watch.start();
  }

  #show({ now, devices, next, total, matches, inspections, warnings }: DevicePage): void {
    const isFirst = this.#trail.length === 0;
    this.#next = next;
    this.#blank = devices.length === 0;
    this.#showRows(
      devices.map((device) => ({
        ...device,
        now,
        unsure: warnings.length > 0,
        inspection: inspections.find((one) => one.device.id === device.id),
      })),
    );
    element('device-list').ariaBusy = 'false';
    const matching = matches
      ? `${matches.more ? 'At least ' : ''}${matches.count.toLocaleString('en')} of `
      : '';
    setText(element('device-total'), `${matching}${total.toLocaleString('en')} in all`);
    if (this.#turned && this.#form.getBoundingClientRect().bottom < 0) {
      // Only once `changeSteadily` has put the button back under the finger.
      queueMicrotask(() => this.#form.scrollIntoView());
    }
    this.#turned = false;
    setText(element('device-notes'), warnings.join('\n'));
    setText(element('no-devices'), this.#blank ? this.#whyBlank() : '');
    setText(element('page-number'), `Page ${this.#trail.length + 1}`);
    element('pages').hidden = isFirst && !next;
    // Unlike `disabled`, this leaves the focus where it is.
    element('previous').ariaDisabled = String(isFirst);
    element('next').ariaDisabled = String(!next);
  }

  #whyBlank(): string {
    if (this.#next) return 'No match among the devices searched so far. Next searches on.';
    if (this.#trail.length > 0) return 'There are no more.';
    if (Object.keys(this.#filters).length === 0) return 'No device has subscribed yet.';
    return 'No device matches.';
  }
}
