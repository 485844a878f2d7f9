import { IncomingMessage } from 'node:http';

export class Request extends IncomingMessage {
  declare offersUpgrade: boolean;
  #limit = -1;
  #body: Buffer | undefined;

  /** Java and curl offer `Upgrade: h2c` on plain requests, which Node would hand over unanswered. */
  get upgrade(): boolean {
    return this.offersUpgrade && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }

  /**
   * Takes the body as soon as it is whole, unless it is longer. A client may close right behind its
   * request, and the stream then drops what it holds.
   */
  takeBodyUpTo(limit: number): void {
    this.#limit = limit;
    if (this.complete) this.#take();
  }

  /** The body, if that has been taken. If not, it is left in the stream from now on. */
  taken(): Buffer | undefined {
    this.#limit = -1;
    return this.#body;
  }

  /** The parser calls this with each chunk, and with null at the end. */
  override push(chunk: unknown, encoding?: BufferEncoding): boolean {
    const hasRoom = super.push(chunk, encoding);
    if (chunk === null) this.#take();
    return hasRoom;
  }

  #take(): void {
    if (this.destroyed || this.readableLength > this.#limit) return;
    this.#body = (this.read() as Buffer | null) ?? Buffer.alloc(0);
  }
}
