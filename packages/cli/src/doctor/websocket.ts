import { setTimeout as sleep } from 'node:timers/promises';
import { locationOf, type Answer } from '@belfry/client/internal';
import { Fault, type Finding } from './finding.ts';
import type { Patient } from './patient.ts';
import { notBelfry, type Phone } from './phone.ts';
import { Closed, cut, NotUpgraded } from './phone-socket.ts';
import { problemOf, readLogs, refusal, remedyForCode, told } from './remedies.ts';

const passUpgrade =
  'Have the proxy pass WebSockets (nginx: "proxy_http_version 1.1;", "proxy_set_header Upgrade $http_upgrade;" and "proxy_set_header Connection upgrade;").';

export async function checkWebSocket(patient: Patient, signal: AbortSignal): Promise<Finding> {
  try {
    await patient.phone.connect(signal);
    return { detail: `${patient.base.replace(/^http/, 'ws')}/ upgrades, and answers hello.` };
  } catch (error) {
    if (error instanceof NotUpgraded) throw await whyNotUpgraded(patient, error.answer);
    if (error instanceof Fault) throw error;
    if (error instanceof Closed) {
      throw new Fault(`${error.message} before hello was answered.`, readLogs);
    }
    const plain = 'Use https:// if this port speaks TLS, as Belfry does without --tls off. ';
    const remedy = `${patient.url.protocol === 'http:' ? plain : ''}${notBelfry}`;
    throw new Fault(`${(error as Error).message}.`, remedy);
  }
}

/** Belfry refuses a GET of /subscribe in a way that nothing else does, and stores nothing for it. */
async function whyNotUpgraded({ base, connections }: Patient, upgrade: Answer): Promise<Fault> {
  const { status } = upgrade;
  if (locationOf(upgrade)) return refusal(upgrade, notBelfry);
  const probe = await connections.exchange({ method: 'GET', url: new URL(`${base}/subscribe`) });
  const code = problemOf(probe)?.code;
  if (code === 'method_not_allowed') {
    const detail = `Belfry is there, but the upgrade was answered with ${status}, not 101.`;
    return new Fault(detail, passUpgrade);
  }
  if (code === 'not_found' || code === 'wrong_service') {
    return new Fault(
      `Belfry is there, but takes no phones at ${base}. ${told(probe)}`,
      'Give the URL of the connection service, with the path that its --public-url has.',
    );
  }
  if (code) return refusal(probe);
  const { message, remedy } = refusal(upgrade, notBelfry);
  return new Fault(`${message} That is not Belfry's answer.`, remedy);
}

export async function checkSubscribing(
  { phone, vapid, hasToken }: Patient,
  signal: AbortSignal,
): Promise<Finding & { endpoint: URL }> {
  const { status, pushEndpoint, error, detail } = await phone.register(vapid.publicKey, signal);
  const endpoint = typeof pushEndpoint === 'string' ? URL.parse(pushEndpoint) : null;
  if (status === 200 && endpoint && /^https?:$/.test(endpoint.protocol)) {
    return { detail: 'A subscription was made, for one VAPID key alone.', endpoint };
  }
  if (status === 401 && !hasToken) {
    throw new Fault(
      'Subscribing needs a token.',
      'Give the URL of an invitation as --url, or use --subscribe-token.',
    );
  }
  if (status === 401) {
    throw new Fault(
      'The token was not accepted.',
      'Check it, or make a new invitation with "belfry admin invite". A proxy must pass the query (nginx: add "$is_args$args" to a "proxy_pass" that has variables).',
    );
  }
  if (typeof error !== 'string') throw new Fault('No endpoint was given out.', notBelfry);
  throw new Fault(`Subscribing was refused (${error}): ${String(detail)}`, remedyForCode(error));
}

/** The phone has no subscription, so however this long wait ends, nothing is left. */
export async function checkIdle(
  phone: Phone,
  seconds: number,
  signal: AbortSignal,
): Promise<Finding> {
  const socket = await phone.connect(signal);
  const since = performance.now();
  try {
    await Promise.race([
      sleep(seconds * 1000, undefined, { signal }),
      socket.take(() => false, signal),
    ]);
    await socket.send({}, signal);
    await socket.take((frame) => Object.keys(frame).length === 0, signal);
  } catch (error) {
    const lasted = ((performance.now() - since) / 1000).toFixed(1);
    const detail = `${(error as Error).message} after ${lasted} s of idling.`;
    const byBelfry = error instanceof Closed && error.code !== cut && error.code > 1001;
    throw new Fault(detail, byBelfry ? readLogs : keepAlive(lasted));
  }
  return { detail: `The connection outlasted ${seconds} s. Pings from Belfry: ${socket.pings}.` };
}

export function keepAlive(seconds: string): string {
  return `Give Belfry a --ping-interval well under ${seconds} s, or raise the time-out of the proxy or firewall (nginx: "proxy_read_timeout 1h;").`;
}
