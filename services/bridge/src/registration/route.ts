import type { Subscriber } from '@belfry/delivery';
import { answerOptions, type Exchange, type Route } from '@belfry/listener';
import { formatUuid, Problem, pushUrl, quoted } from '@belfry/protocol';
import { countSubscribing, type ServiceContext } from '@belfry/shared-routes';
import type { Provider } from '../provider.ts';
import type { Destinations } from '../sending/destinations.ts';
import type { Device, Devices } from './devices.ts';
import { autopushError } from './errors.ts';
import { credentialOf, parseChannel, parseDeviceToken, parseTarget } from './requests.ts';
import { readFields, type Target } from './requests.ts';

/** Returns the answer's JSON, if it has any. */
type Action = (exchange: Exchange, target: Target) => Promise<object> | Promise<void>;

/** The registration API of autopush. Every success is a 200. */
export function registrationRoute(
  context: ServiceContext,
  devices: Devices,
  destinations: Destinations,
): Route {
  const { delivery, origins } = context;

  /** Only a device token needs the app, so a node that lacks it can answer everything else. */
  function providerOf(target: Target): Provider {
    const destination = destinations.find(target);
    if (destination) return destination.provider;
    const detail = `The bridge has no app ${quoted(target.app)} for ${target.provider}.`;
    throw new Problem('bridge_app_unknown', detail);
  }

  async function admit(exchange: Exchange, bearer?: string): Promise<Subscriber> {
    const { gate } = delivery;
    const invitationId = await gate.admit(gate.passOf(bearer, exchange.query('token')));
    return { holder: countSubscribing(context, exchange), invitationId };
  }

  function deviceOf(exchange: Exchange, target: Target): Promise<Device> {
    return devices.authenticate(target, credentialOf(exchange));
  }

  const register: Action = async (exchange, target) => {
    const fields = await readFields(exchange);
    const subscriber = await admit(exchange, credentialOf(exchange));
    const token = parseDeviceToken(fields, providerOf(target));
    const channel = parseChannel(fields);
    const { uaid, secret, pushToken } = await devices.register(target, token, channel, subscriber);
    const endpoint = pushUrl(origins, pushToken);
    return { uaid, channelID: formatUuid(channel.id), endpoint, secret };
  };

  const describe: Action = async (exchange, target) => {
    const device = await deviceOf(exchange, target);
    return { uaid: device.uaid, channelIDs: await devices.channelsOf(device) };
  };

  const replaceToken: Action = async (exchange, target) => {
    const fields = await readFields(exchange);
    const device = await deviceOf(exchange, target);
    const token = parseDeviceToken(fields, providerOf(target));
    await devices.replaceToken(device, token, countSubscribing(context, exchange));
  };

  const remove: Action = async (exchange, target) =>
    devices.remove(await deviceOf(exchange, target));

  const subscribe: Action = async (exchange, target) => {
    const fields = await readFields(exchange);
    const device = await deviceOf(exchange, target);
    const channel = parseChannel(fields);
    const pushToken = await devices.subscribe(device, channel, await admit(exchange));
    return { channelID: formatUuid(channel.id), endpoint: pushUrl(origins, pushToken) };
  };

  const unsubscribe: Action = async (exchange, target) =>
    devices.unsubscribe(await deviceOf(exchange, target), target.channel);

  const actions: Record<Target['resource'], Record<string, Action>> = {
    devices: { POST: register },
    device: { GET: describe, HEAD: describe, PUT: replaceToken, DELETE: remove },
    subscriptions: { POST: subscribe },
    subscription: { DELETE: unsubscribe },
  };

  async function dispatch(exchange: Exchange, rest: string): Promise<void> {
    const target = parseTarget(rest);
    const methods = actions[target.resource];
    const action = Object.hasOwn(methods, exchange.method) ? methods[exchange.method] : undefined;
    if (!action) return answerOtherMethod(exchange, Object.keys(methods));
    const document = await action(exchange, target);
    if (!document) return exchange.respond(200, {}, '');
    const headers = { 'content-type': 'application/json', 'cache-control': 'no-store' };
    exchange.respond(200, headers, JSON.stringify(document));
  }

  return { path: '/v1', anyRest: true, methods: {}, otherwise: dispatch, wording: autopushError };
}

function answerOtherMethod(exchange: Exchange, methods: string[]): void {
  const allow = [...methods, 'OPTIONS'].join(', ');
  if (exchange.method === 'OPTIONS') return answerOptions(exchange, allow);
  throw new Problem('method_not_allowed', `This resource takes ${allow}.`, { headers: { allow } });
}
