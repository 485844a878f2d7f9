import { ApnsStandIn } from '../bridge/apns-stand-in.ts';
import { BridgeApi } from '../bridge/phone.ts';
import { writeAppsFile } from '../bridge/provider-kit.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { inParallel, until } from '../support/wait.ts';

test("one address's thousands of made-up tokens are slowed, and another's device goes before them", async () => {
  const apns = await ApnsStandIn.start();
  const bridgeApps = writeAppsFile({ myapp: { apns: apns.fields } });
  const settings = { bridgeApps, subscribeRate: 0, trustedProxy: '127.0.0.1' };
  const deployment = await deploy('single', settings);
  const api = new BridgeApi(deployment, deployment.nodes[0]);
  const honest = await api.phone(apns, 'myapp');
  honest.answer('hang', { take: true });
  apns.answer('BadDeviceToken');

  const [path, from] = ['/v1/apns/myapp/registration', { 'x-forwarded-for': '127.0.1.1' }];
  const endpoints = await inParallel(2_000, 32, async (index) => {
    const { json } = await api.ask('POST', path, { token: `${index}`.padStart(64, 'a') }, from);
    return json.endpoint;
  });
  await inParallel(2_000, 64, (index) => api.http.send(endpoints[index], 'x', from));
  await until(() => apns.requests > 100, 'the made-up tokens to be tried');

  const before = apns.requests;
  await honest.send('Hello');
  await honest.received();
  expect(apns.requests - before).toBeLessThan(200);
  expect(apns.requests).toBeLessThan(2_000);
  apns.release();
  await deployment.stop();
});
