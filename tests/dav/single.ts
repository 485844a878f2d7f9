// One Belfry with a gateway, and with Radicale behind its DAV front. Both are set up as the guide
// says, but on free ports. `service` stands for another push service.
import { deploy } from '../support/deployment.ts';
import { startRadicale } from '../support/radicale.ts';
import { Recorder } from '../support/recorder.ts';
import { freePort } from '../support/scratch.ts';
import { examplesOf, settingsIn } from '../support/manual.ts';

export const secrets = ['calendar-secret', 'next-calendar-secret', 'mail/secret'];
export let deployment, service, radicale, davOrigin;

const guideAddress = '127.0.0.1:5232';

export function guideCommands(actual = {}) {
  return examplesOf('radicale.md', 'sh', { [`http://${guideAddress}`]: radicale, ...actual });
}

beforeAll(async () => {
  const serverSection = (address) =>
    examplesOf('radicale.md', 'ini', { [guideAddress]: address })[0];
  [service, radicale] = await Promise.all([
    Recorder.start(),
    startRadicale(['alice', 'bob'], serverSection),
  ]);
  const settings = {
    ...settingsIn(guideCommands()[0]),
    davPort: await freePort(),
    gatewayToken: `calendar:${secrets[0]},calendar:${secrets[1]},mail:${secrets[2]}`,
    outboundAllow: '127.0.0.1',
    maxBacklog: 4,
    logLevel: 'debug',
  };
  deployment = await deploy('single', settings, { env: { NODE_EXTRA_CA_CERTS: service.caPath } });
  davOrigin = `https://localhost:${settings.davPort}`;
});
afterAll(() => deployment?.stop());
