// User agents and receipt readers that behave as real ones do: they come back, to any node.
import { text } from 'node:stream/consumers';
import { WebSocket } from 'ws';
import { Party, pathOf } from './party.ts';

class Agent extends Party {
  /** Enters a delivery in the ledger. Returns its message if that is to be acknowledged now. */
  take(body, id, subscription, connection) {
    const { ledger, unreadSince } = this.world;
    const number = /^\d+\.$/.test(body) ? Number(body) : JSON.stringify(body);
    const message = ledger.delivered(number, id, subscription, unreadSince, connection);
    // An unknown body has been entered as such, and is not to come for ever.
    if (!message) return {};
    if (message.deliveries.length <= message.ignored) return undefined;
    message.acknowledged = true;
    message.acknowledgedAt ??= performance.now();
    return message;
  }
}

/** Monitors its set by server push. */
export class PushAgent extends Agent {
  async subscribe(http, count) {
    this.subscriptions = [await http.subscribe()];
    this.url = this.set = this.subscriptions[0].set;
    while (this.subscriptions.length < count) this.subscriptions.push(await http.subscribe(this));
    this.secrets = this.subscriptions.flatMap(({ url, push, set }) => [url, push, set]);
  }

  open(connection) {
    const { session } = this.monitor(connection, this.url);
    // Pushes are taken in the order of their promises, and none after one that was cut short.
    let allWhole = Promise.resolve(true);
    session.on('stream', (pushed, promise) => {
      connection.attached = true;
      const reading = text(pushed).catch(() => '');
      allWhole = allWhole.then(async (soFar) => {
        const body = await reading;
        if (!soFar || body === '') return connection.destroy();
        void this.#receive(connection, promise, body);
        return true;
      });
    });
  }

  async #receive(connection, { ':path': path, link }, body) {
    const subscription = this.subscriptions.find(({ push }) => link.includes(push));
    const message = this.take(body, path.split('/')[2], subscription, connection);
    if (message && (await this.remove(connection.session, path))) {
      message.confirmedAt ??= performance.now();
    }
  }
}

/** Speaks the protocol of Firefox. */
export class SocketAgent extends Agent {
  async subscribe(socket, count) {
    this.uaid = socket.uaid;
    this.subscriptions = [];
    while (this.subscriptions.length < count) {
      const { channelID, pushEndpoint } = await socket.register();
      this.subscriptions.push({ channelID, push: pushEndpoint });
    }
    this.secrets = [this.uaid, ...this.subscriptions.map(({ push }) => push)];
    await socket.close();
  }

  open(connection) {
    const { world, uaid } = this;
    const socket = new WebSocket(connection.node.origin.replace('https', 'wss'), { ca: world.ca });
    Object.assign(connection, { socket, destroy: () => socket.terminate() });
    socket.on('open', () => {
      socket.send(JSON.stringify({ messageType: 'hello', uaid }));
      this.dialled(connection);
    });
    socket.on('message', (data) => this.#receive(connection, JSON.parse(String(data))));
    socket.on('error', () => socket.terminate());
    socket.on('close', (code) => {
      const isFinal = this.isCurrent(connection) && code >= 4000;
      if (isFinal) world.ledger.complain(`a socket was closed with ${code}`);
      this.ended(connection);
    });
  }

  #receive(connection, { messageType, uaid, channelID, version, data = '' }) {
    connection.attached = true;
    if (messageType === 'hello' && uaid !== this.uaid)
      this.world.ledger.complain('a uaid was lost');
    if (messageType !== 'notification') return;
    const subscription = this.subscriptions.find((one) => one.channelID === channelID);
    if (!this.take(String(Buffer.from(data, 'base64url')), version, subscription, connection))
      return;
    connection.socket.send(
      JSON.stringify({ messageType: 'ack', updates: [{ channelID, version }] }),
    );
  }
}

class Reader extends Party {
  take(id, status, connection) {
    connection.attached = true;
    this.world.ledger.receipt(id, status, this, this.world.unreadSince);
  }
}

/** Reads the receipt subscription at `url` by server push. */
export class PushReader extends Reader {
  open(connection) {
    this.monitor(connection, this.url).session.on('stream', (pushed, { ':path': path }) => {
      pushed.on('push', (head) => this.take(path.split('/')[2], head[':status'], connection));
      pushed.on('error', () => undefined).resume();
    });
  }
}

/** Reads it as an event stream, and confirms each receipt. */
export class EventReader extends Reader {
  open(connection) {
    const { stream, session } = this.monitor(connection, this.url, { accept: 'text/event-stream' });
    let unread = '';
    stream.setEncoding('utf8').on('data', (chunk) => {
      const events = (unread + chunk).split('\n\n');
      unread = events.pop();
      for (const event of events.filter((one) => one.startsWith('event:'))) {
        const { id, status } = JSON.parse(event.slice(event.indexOf('{')));
        if (!id) this.world.ledger.answered('an event stream', status);
        if (!id) continue;
        this.take(id, status, connection);
        void this.remove(session, `${pathOf(this.url)}/${id}`);
      }
    });
  }
}
