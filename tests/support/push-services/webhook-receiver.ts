import { Webhook } from 'standardwebhooks';
import { Port } from './port.ts';

/** An app's server, which believes an event only if the `standardwebhooks` library does. */
export class WebhookReceiver extends Port {
  /** What `PUT /webhook` has answered. */
  secret;
  /** `{ id, event, path, headers, text, status }` for each request whose signature was sound. */
  requests = [];
  /** Why each of the others was not. */
  violations = [];
  /** Gives the `{ status, headers, body }` for a request, now or later. */
  answer = () => ({ status: 204 });
  /** Hears of each event that has been answered with 2xx. */
  onTaken = () => undefined;

  static start({ hasHttp2 = false } = {}) {
    const receiver = new WebhookReceiver();
    return receiver.listen({ hasHttp2 }, (...request) => receiver.#receive(...request));
  }

  get url() {
    return `${this.origin}/events?from=belfry`;
  }

  get taken() {
    return this.requests.filter(({ status }) => status < 300).map(({ event }) => event);
  }

  async #receive({ url: path, headers }, body, response) {
    const request = { id: headers['webhook-id'], path, headers, text: body.toString() };
    try {
      request.event = new Webhook(this.secret).verify(request.text, headers);
    } catch (error) {
      this.violations.push(error.message);
      return response.writeHead(401).end();
    }
    this.requests.push(request);
    const reply = await this.answer(request);
    request.status = reply.status;
    if (reply.status < 300) this.onTaken(request.id, request.event);
    response.writeHead(reply.status, reply.headers).end(reply.body);
  }
}
