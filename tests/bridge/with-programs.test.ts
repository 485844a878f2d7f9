// The bridge with curl, and with Radicale behind the DAV front.
import { CalendarApp } from '../dav/calendar-app.ts';
import { ApplicationServer, Device } from '../dav/parties.ts';
import { run } from '../support/child.ts';
import { blocksOf, exampleOf, settingsIn } from '../support/manual.ts';
import { freePort } from '../support/scratch.ts';
import { startRadicale } from '../support/servers/radicale.ts';
import { until } from '../support/wait.ts';
import { newApnsToken } from './apns-stand-in.ts';
import { bodyOf, providers } from './phone.ts';
import { deployment, node, phoneOn, setApp, standIns } from './service.ts';

const gatewayToken = 'gateway-secret';

beforeAll(async () => {
  const [davUpstream, davPort] = [await startRadicale(['alice']), await freePort()];
  Object.assign(node.settings, { gatewayToken, davUpstream, davPort });
  await deployment.restart();
});

test('the manual leads from key files to a first push', async () => {
  const { myapp } = JSON.parse(exampleOf('bridge.md', '"keyFile"'));
  const { apns, fcm } = standIns;
  await setApp('manual', {
    apns: { ...myapp.apns, ...apns.fields },
    fcm: { ...myapp.fcm, ...fcm.fields },
  });
  const flags = settingsIn(exampleOf('bridge.md', 'belfry serve').trim());
  expect(flags).toHaveProperty('bridge-apps');

  const [register, push] = blocksOf('bridge.md')
    .filter(({ language }) => language === 'console')
    .map(({ text }) => /^\$ (.*)/m.exec(text.replaceAll('\\\n', ''))[1])
    .map((line) =>
      line.replace('https://push.example.org', node.origin).replace('myapp', 'manual'),
    );
  const env = { CURL_CA_BUNDLE: deployment.caPath, TOKEN: newApnsToken() };
  const answer = JSON.parse((await run('sh', ['-ec', register], { env })).stdout);
  expect(Object.keys(answer)).toEqual(Object.keys(JSON.parse(exampleOf('bridge.md', '"uaid"'))));
  await run('sh', ['-ec', push], { env: { ...env, ENDPOINT: answer.endpoint } });
  const { data } = await until(() => apns.takenFor(env.TOKEN)[0], 'the first push');
  expect(data).toMatchObject({ chid: answer.channelID, body: 'SGVsbG8' });
});

describe.each(providers)('a phone on %s', (name) => {
  test('DAV-Push reaches it, from the gateway and from the DAV front', async () => {
    const phone = await phoneOn(name);
    const sentTo = () => phone.taken.map((push) => ({ body: bodyOf(push) }));
    const device = Object.assign(Device.at({ sentTo }), { endpoint: phone.endpoint });
    const heard = async () => (await device.texts()).join();
    async function expectToHear(text) {
      await until(async () => (await heard()).includes(text), text);
      expect(await heard()).toContain(text);
    }

    const server = new ApplicationServer(deployment, gatewayToken);
    await server.subscribe([name], device.clientData());
    await server.push(name);
    await expectToHear(`"topic":"${name}"`);

    const origin = `https://localhost:${node.settings.davPort}`;
    const alice = new CalendarApp(deployment, origin, 'alice');
    const calendar = await alice.newCalendar();
    await alice.register(calendar, device);
    await alice.addEvent(calendar);
    await expectToHear('<content-update');
  });
});
