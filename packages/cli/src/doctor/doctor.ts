import { generateVapidKeys } from '@belfry/client';
import { Connections } from '@belfry/client/internal';
import type { Values } from '@belfry/settings';
import { onStopSignals } from '@belfry/signals';
import { serviceOf } from '../client/service.ts';
import { checkCertificate } from './certificate.ts';
import { cleanUp, leftToExpire } from './clean-up.ts';
import { checkConnection } from './connection.ts';
import { checkEndpoint } from './endpoint.ts';
import { Fault } from './finding.ts';
import { checkMatrix } from './matrix.ts';
import type { Patient } from './patient.ts';
import { Phone } from './phone.ts';
import { checkReceipt } from './receipt.ts';
import type { doctorSchema } from './schema.ts';
import { checkBody, checkDelivery, checkVapid } from './sending.ts';
import { Steps, stepSeconds } from './steps.ts';
import { checkIdle, checkSubscribing, checkWebSocket, keepAlive } from './websocket.ts';

/** Goes the whole way from outside, and returns the exit code. */
export async function doctor(settings: Values<typeof doctorSchema>): Promise<number> {
  const service = serviceOf(settings);
  const token = service.token ?? settings.subscribeToken;
  const stop = new AbortController();
  onStopSignals(() => stop.abort());
  const steps = new Steps(stop.signal, settings.json, token);
  const url = new URL(service.url);
  const connections = new Connections(service.options);
  const trust = connections.dialer.secureContext;
  const [phone, sleeper] = [
    new Phone(service.url, token, trust),
    new Phone(service.url, token, trust),
  ];

  try {
    const reached = await steps.run('connection', url, checkConnection);
    const secure = await steps.run('certificate', reached, (_, signal) =>
      checkCertificate(url, trust, signal),
    );
    const patient: Patient = {
      base: service.url,
      url,
      addresses: reached?.addresses ?? [],
      hasToken: token !== undefined,
      phone,
      connections,
      vapid: { ...generateVapidKeys(), subject: 'mailto:nobody@example.org' },
    };
    const greeted = await steps.run('websocket', secure && patient, checkWebSocket);
    try {
      await followMessage(steps, patient, greeted !== undefined);
    } finally {
      const late = new Fault('The service did not confirm the removal in time.', leftToExpire);
      await steps.run('clean-up', patient, cleanUp, { late, always: true });
    }
    await stayIdle(steps, greeted && sleeper, settings.idle);
  } finally {
    phone.close();
    sleeper.close();
    connections.close();
  }
  if (stop.signal.aborted) return 130;
  return steps.failed ? 1 : 0;
}

/** From subscribing to the receipt. These are the steps that store something. */
async function followMessage(steps: Steps, patient: Patient, greeted: boolean): Promise<void> {
  const made = await steps.run('subscribe', greeted ? patient : undefined, checkSubscribing);
  const found = await steps.run('endpoint', made, ({ endpoint }, signal) =>
    checkEndpoint(patient, endpoint, signal),
  );
  await steps.run('matrix', found, ({ endpoint }, signal) =>
    checkMatrix(patient, endpoint, signal),
  );
  const signed = await steps.run('vapid', found, ({ endpoint }, signal) =>
    checkVapid(patient, endpoint, signal),
  );
  const sent = await steps.run('body', signed, ({ endpoint }) => checkBody(patient, endpoint));
  const late = new Fault(
    `The push was accepted, but did not reach the WebSocket within ${stepSeconds} s.`,
    'Run "belfry admin status", read the log of the connection service, and see that no proxy holds WebSocket frames back.',
  );
  const delivered = await steps.run(
    'delivery',
    sent,
    (message, signal) => checkDelivery(patient, message, signal),
    { late },
  );
  await steps.run('receipt', delivered && signed, ({ endpoint }, signal) =>
    checkReceipt(patient, endpoint, signal),
  );
}

async function stayIdle(
  steps: Steps,
  phone: Phone | undefined,
  seconds: number | undefined,
): Promise<void> {
  if (seconds === undefined) {
    return steps.skip('idle', 'Add --idle 130 to see whether a sleeping phone stays connected.');
  }
  const late = new Fault(
    `After ${seconds} s of idling, the connection was open but dead.`,
    keepAlive(String(seconds)),
  );
  await steps.run('idle', phone, (one, signal) => checkIdle(one, seconds, signal), {
    seconds: seconds + stepSeconds,
    late,
  });
}
