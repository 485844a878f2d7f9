import type { Endpoint, PageFrame, TrialFrame } from '../wire.ts';
import { Arrivals } from './arrivals.ts';
import { curlCommand } from './command.ts';
import { byId, copyText, setText } from './dom.ts';

/** "Try it". The subscription lasts as long as its socket. */
export class TrialPanel {
  readonly #state = byId('trial-state', HTMLElement);
  readonly #tokenField = byId('token-field', HTMLElement);
  readonly #token = byId('token', HTMLInputElement);
  readonly #button = byId('subscribe', HTMLButtonElement);
  readonly #sending = byId('sending', HTMLElement);
  readonly #text = byId('text', HTMLInputElement);
  readonly #copy = byId('copy', HTMLButtonElement);
  readonly #command = byId('command', HTMLElement);
  readonly #arrivals = new Arrivals(byId('arrivals', HTMLElement));
  #socket: WebSocket | undefined;
  #endpoint: Endpoint | undefined;
  #needsToken = false;

  constructor() {
    byId('subscription', HTMLFormElement).addEventListener('submit', (event) => {
      event.preventDefault();
      if (this.#socket) this.#end('Unsubscribed.');
      else this.#subscribe();
    });
    this.#button.addEventListener('click', (event) => {
      // The second half of a double click would undo the first.
      if (event.detail > 1) event.preventDefault();
    });
    this.#text.addEventListener('input', () => this.#show());
    this.#copy.addEventListener('click', () => void copyText(this.#command, this.#copy));
    // A browser may keep a page that was left, for its back button.
    addEventListener('pagehide', () => {
      if (this.#socket) this.#end('Unsubscribed when the page was left.');
    });
  }

  askForToken(needed: boolean): void {
    this.#needsToken = needed;
    this.#tokenField.hidden = !needed || this.#endpoint !== undefined;
  }

  #subscribe(): void {
    const url = new URL('console/trial', location.href);
    const socket = (this.#socket = new WebSocket(url.href.replace(/^http/, 'ws')));
    socket.onopen = (): void =>
      this.#send({ type: 'subscribe', token: tokenIn(this.#token.value) });
    socket.onclose = (): void => this.#end('The connection to this node was lost.', true);
    socket.onmessage = ({ data }: MessageEvent<string>): void =>
      this.#receive(JSON.parse(data) as TrialFrame);
    this.#say('Subscribing…');
  }

  #receive(frame: TrialFrame): void {
    switch (frame.type) {
      case 'subscribed':
        this.#endpoint = frame;
        this.#say('Subscribed until you leave this page. Run the command in a terminal.');
        return this.#text.focus();
      case 'message':
        this.#arrivals.message(frame);
        return this.#send({ type: 'acknowledge', id: frame.id });
      case 'receipt':
        return this.#arrivals.receipt(frame);
      case 'ended':
        return this.#end(frame.detail, true);
    }
  }

  #send(frame: PageFrame): void {
    this.#socket?.send(JSON.stringify(frame));
  }

  #end(reason: string, failed = false): void {
    if (this.#socket) Object.assign(this.#socket, { onclose: null, onmessage: null }).close();
    this.#socket = this.#endpoint = undefined;
    // The focus would be lost with the fields that are about to be hidden.
    if (this.#sending.contains(document.activeElement)) this.#button.focus();
    this.#say(reason, failed);
  }

  #say(state: string, failed = false): void {
    setText(this.#state, state);
    this.#state.className = failed ? 'failed' : 'quiet';
    this.#show();
  }

  #show(): void {
    const endpoint = this.#endpoint;
    setText(this.#button, this.#socket ? 'Unsubscribe' : 'Subscribe');
    this.#button.classList.toggle('primary', !this.#socket);
    this.askForToken(this.#needsToken);
    this.#sending.hidden = !endpoint;
    setText(this.#command, endpoint ? curlCommand(endpoint, this.#text.value, location.href) : '');
    setText(this.#copy, 'Copy command');
  }
}

/** An invitation is handed on as a URL. */
function tokenIn(pasted: string): string {
  const text = pasted.trim().replace(/^<(.*)>$/, '$1');
  const isUrl = /^(wss?|https?):\/\//i.test(text) && URL.canParse(text);
  return (isUrl && new URL(text.replaceAll('+', '%2B')).searchParams.get('token')) || text;
}
