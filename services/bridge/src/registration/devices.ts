import { randomBytes } from 'node:crypto';
import { amounts, type Delivery, type Holder, type Subscriber } from '@belfry/delivery';
import { bridgedChannel, formatUuid, idOf, parseUuid, Problem } from '@belfry/protocol';
import { randomId, secretsMatch } from '@belfry/protocol';
import { subscriptionOfChannel } from '@belfry/store';
import type { Batcher, Database } from '@belfry/store';
import {
  addBridgedDevice,
  bridgedDeviceBytes,
  registrationBatcher,
  replaceDeviceToken,
} from '../sql/devices.ts';
import type { Registration } from '../sql/devices.ts';
import type { DestinationName } from '../sql/destinations.ts';
import { channelGone, deviceGone } from './errors.ts';
import type { NewChannel, Target } from './requests.ts';

const usualTokenLength = 256;

/** A device that has shown its secret. */
export interface Device {
  setId: string;
  /** As it was first given out. */
  uaid: string;
}

/** The bridged devices. Each is a set, whose subscriptions are its channels. */
export class Devices {
  readonly #database: Database;
  readonly #delivery: Delivery;
  readonly #onNewToken: () => void;
  readonly #registrations: Batcher<string, Registration | undefined>;

  constructor(database: Database, delivery: Delivery, onNewToken: () => void) {
    this.#database = database;
    this.#delivery = delivery;
    this.#onNewToken = onNewToken;
    this.#registrations = registrationBatcher(database);
  }

  /** Nobody learns the endpoint before both steps are committed, so no message falls between. */
  async register(
    { app, provider }: DestinationName,
    token: string,
    channel: NewChannel,
    subscriber: Subscriber,
  ): Promise<{ uaid: string; secret: string; pushToken: string }> {
    const [uaid, secret] = [randomId(), randomBytes(32).toString('hex')];
    const setId = idOf('bridge-uaid', uaid);
    const { holder } = subscriber;
    const pushToken = await this.#subscribe(setId, channel, subscriber, true);
    const registration = { setId, secretHash: idOf('bridge-secret', secret), app, provider };
    const cost = amounts({ bytes: bridgedDeviceBytes(token) });
    const add = (): Promise<boolean> =>
      addBridgedDevice(this.#database, registration, token, holder);
    try {
      if (!(await this.#delivery.capacity.admission.within(holder, cost, add))) throw deviceGone();
    } catch (error) {
      const { tasks, subscriptions } = this.#delivery;
      void tasks.attempt('undo registrations', () => subscriptions.removeAll([setId], []));
      throw error;
    }
    return { uaid: formatUuid(uaid), secret, pushToken };
  }

  /**
   * Counts as using the device. With no row there is no secret to compare, and the answer is 410
   * for any: a 401 would keep the client from ever registering again.
   */
  async authenticate(target: Target, secret: string | undefined): Promise<Device> {
    const uaid = parseUuid(target.uaid);
    if (!uaid) throw deviceGone();
    if (secret === undefined) throw wrongSecret();
    const setId = idOf('bridge-uaid', uaid);
    const found = await this.#registrations.add(setId);
    if (!found) throw deviceGone();
    if (!secretsMatch(idOf('bridge-secret', secret), found.secretHash)) throw wrongSecret();
    // Its token would be of no use to another app or provider.
    if (found.app !== target.app || found.provider !== target.provider) throw deviceGone();
    if (!(await this.#delivery.mailboxes.find('set', setId))) throw deviceGone();
    return { setId, uaid: formatUuid(uaid) };
  }

  async replaceToken({ setId }: Device, token: string, holder: Holder): Promise<void> {
    const { admission } = this.#delivery.capacity;
    const replace = (): Promise<boolean> => replaceDeviceToken(this.#database, setId, token);
    // A token of the usual length takes the place of another, and so needs no room.
    const cost = amounts({ bytes: Math.max(0, token.length - usualTokenLength) });
    if (!(await admission.within(holder, cost, replace))) throw deviceGone();
    this.#onNewToken();
  }

  async channelsOf({ setId }: Device): Promise<string[]> {
    return [...(await this.#delivery.subscriptions.channelsOf(setId)).keys()].map(formatUuid);
  }

  /** Returns the push token, the same one each time for a channel. */
  subscribe({ setId }: Device, channel: NewChannel, subscriber: Subscriber): Promise<string> {
    return this.#subscribe(setId, channel, subscriber, false).catch((error: unknown) => {
      throw error instanceof Problem && error.code === 'set_invalid' ? deviceGone() : error;
    });
  }

  async unsubscribe({ setId }: Device, channel: string): Promise<void> {
    const channelId = parseUuid(channel);
    const id = channelId && (await subscriptionOfChannel(this.#database, setId, channelId));
    if (!id) throw channelGone();
    await this.#delivery.subscriptions.removeAll([], [id]);
  }

  async remove({ setId }: Device): Promise<void> {
    await this.#delivery.subscriptions.removeAll([setId], []);
  }

  #subscribe(
    setId: string,
    { id, vapidKey }: NewChannel,
    subscriber: Subscriber,
    createSet: boolean,
  ): Promise<string> {
    const channel = { setId, channel: bridgedChannel(id), simplepush: false, vapidKey };
    return this.#delivery.subscriptions.register({ ...channel, ...subscriber }, createSet);
  }
}

function wrongSecret(): Problem {
  const detail = 'Give the secret of this uaid, as "Authorization: Bearer <secret>".';
  return new Problem('device_secret_invalid', detail, {
    headers: { 'www-authenticate': 'Bearer' },
  });
}
