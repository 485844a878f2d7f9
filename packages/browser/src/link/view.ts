import type { Status } from '../page/index.ts';

/** Why a link cannot be used. */
export type Fault = 'missing' | 'expired' | 'invalid' | 'unreachable';

export function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}`);
  return found;
}

/** Shows the one section that fits. Whatever has become of the link, "on" can be turned off. */
export function show(status: Status, fault: Fault | undefined): void {
  const name = status === 'on' ? 'on' : (fault ?? (status === 'not-asked' ? 'off' : status));
  const section = element(name);
  const isChange = section.hidden && document.querySelector('section:not([hidden])');
  for (const one of document.querySelectorAll('section')) one.hidden = one !== section;
  const needsLink = fault !== undefined && fault !== 'unreachable';
  element('test').hidden = needsLink;
  element('on-expired').hidden = fault !== 'expired';
  // An app on the Home Screen has no address bar, and links open outside it.
  element('paste').hidden = !needsLink || (name === 'on' && fault === 'missing');
  // The button that had the focus has just gone.
  if (isChange) section.querySelector('h2')?.focus();
}

export function showWhose(app: string, user: string): void {
  document.title = app;
  Object.assign(element('whose'), { textContent: `From ${app}, for ${user}`, hidden: false });
}

export function tell(text: string, tone: 'quiet' | 'bad' = 'quiet'): void {
  Object.assign(element('news'), { textContent: text, className: tone });
}

/** Runs `work` within the click, and ignores further clicks until it has ended. */
export function onPress(id: string, work: () => Promise<void>): void {
  const button = element(id);
  button.addEventListener('click', () => {
    // Not `disabled`, which would drop the keyboard's focus.
    if (button.getAttribute('aria-disabled') === 'true') return;
    button.setAttribute('aria-disabled', 'true');
    void work().finally(() => button.removeAttribute('aria-disabled'));
  });
}
