import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Http } from '../support/clients/http.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';
import { ApnsStandIn, newApnsToken } from './apns-stand-in.ts';
import { FcmStandIn, newFcmToken } from './fcm-stand-in.ts';

/** What an operator mounts: `apps.json`, and beside it the files that it names. It leads to stand-ins. */
export async function appsFolder() {
  const [apns, fcm] = await Promise.all([ApnsStandIn.start(), FcmStandIn.start()]);
  const myapp = {
    apns: { ...apns.fields, keyFile: 'key.p8', caFile: 'ca.pem' },
    fcm: { ...fcm.fields, serviceAccountFile: 'account.json', caFile: 'ca.pem' },
  };
  const files = {
    'apps.json': JSON.stringify({ myapp }),
    'key.p8': readFileSync(apns.fields.keyFile, 'utf8'),
    'account.json': readFileSync(fcm.fields.serviceAccountFile, 'utf8'),
    'ca.pem': readFileSync(apns.caFile, 'utf8'),
  };
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return { standIns: { apns, fcm }, files, folder };
}

/**
 * A phone of each kind registers at `origin`, and reads a body that is too large for its provider
 * from the `url` that it is given. Returns their endpoints.
 */
export async function expectBridge(origin, ca, standIns) {
  const http = new Http({ ca });
  const endpoints = {};
  for (const [name, token] of Object.entries({ apns: newApnsToken(), fcm: newFcmToken() })) {
    const body = JSON.stringify({ token });
    const registered = await http.h2('POST', `${origin}/v1/${name}/myapp/registration`, { body });
    expect(registered.status).toBe(200);
    endpoints[name] = JSON.parse(registered.text).endpoint;

    const text = name.padEnd(4_096, '.');
    const { id } = await http.send(endpoints[name], text, { 'content-encoding': 'aes128gcm' });
    const { data } = await until(() => standIns[name].takenFor(token)[0], `a push to ${name}`);
    expect(data.url).toBe(`${origin}/message/${id}`);
    expect(await http.h2('GET', data.url)).toMatchObject({ status: 200, text });
    expect(await http.acknowledge(data.url)).toMatchObject({ status: 204 });
  }
  return endpoints;
}
