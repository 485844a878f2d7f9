import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dialer } from './dial.ts';
import { RawWebSocket } from './raw-websocket.ts';
import { stampLength, type Inbox, type Receiver } from './target.ts';

interface Answer {
  status?: number;
  detail?: string;
  uaid?: string;
  pushEndpoint?: string;
}

export class UaidForgotten extends Error {}

/** A user agent of Belfry that speaks the protocol of Firefox, and acknowledges each message. */
export class SocketReceiver implements Receiver {
  pushUrl = '';
  readonly #dialer: Dialer;
  readonly #url: string;
  readonly #inbox: Inbox;
  readonly #localAddress: string | undefined;
  readonly #channelID = randomUUID();
  #socket = new RawWebSocket();
  #uaid: string | undefined;

  constructor(dialer: Dialer, url: string, inbox: Inbox, localAddress?: string) {
    this.#dialer = dialer;
    this.#url = url;
    this.#inbox = inbox;
    this.#localAddress = localAddress;
  }

  async subscribe(key: string): Promise<void> {
    await this.connect();
    for (;;) {
      const answer = await this.#ask({ messageType: 'register', channelID: this.#channelID, key });
      if (answer.pushEndpoint) return void (this.pushUrl = answer.pushEndpoint);
      if (answer.status !== 429) throw new Error(`Cannot subscribe: ${answer.detail}`);
      await sleep(1_000);
    }
  }

  /** `url` may name another node of the same cluster. */
  async connect(url = this.#url): Promise<void> {
    this.#socket = new RawWebSocket();
    await this.#socket.open(this.#dialer, url, this.#localAddress);
    const { uaid } = await this.#ask({ messageType: 'hello', uaid: this.#uaid });
    if (this.#uaid && uaid !== this.#uaid) throw new UaidForgotten('The service forgot a device');
    this.#uaid = uaid;
  }

  drop(): void {
    this.#socket.drop();
  }

  async leave(): Promise<void> {
    await this.#ask({ messageType: 'unregister', channelID: this.#channelID });
    this.drop();
  }

  #ask(frame: object): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.#socket.onLost = reject;
      this.#socket.onText = (text): void => {
        if (text.startsWith('{"messageType":"notification"')) return this.#receive(text);
        this.#socket.onLost = (error): void => this.#inbox.failed(error);
        resolve(JSON.parse(text) as Answer);
      };
      this.#socket.send(JSON.stringify(frame));
    });
  }

  #receive(frame: string): void {
    const version = frame.indexOf('"version":');
    const data = frame.indexOf('"data":"') + 8;
    this.#inbox.arrived(Number(atob(frame.slice(data, data + (stampLength / 3) * 4))));
    const member = frame.slice(version, frame.indexOf(',', version));
    this.#socket.send(
      `{"messageType":"ack","updates":[{"channelID":"${this.#channelID}",${member}}]}`,
    );
  }
}
