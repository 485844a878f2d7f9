// One Belfry with a gateway, and with Radicale behind its DAV front. Both are set up as the guide
// says, but on free ports. `service` stands for another push service.
import { deploy } from '../support/belfry/deployment.ts';
import { Recorder } from '../support/servers/recorder.ts';
import { freePort } from '../support/scratch.ts';
import { examplesOf, settingsIn } from '../support/manual.ts';
import { setUpRadicale } from './guide.ts';

export const gatewaySecret = 'calendar-secret';
export let deployment, service, radicale, davOrigin;

/** Those that follow the setting up of Radicale. */
export function guideCommands(actual = {}) {
  return examplesOf('radicale.md', 'sh', { 'http://127.0.0.1:5232': radicale, ...actual }).slice(1);
}

beforeAll(async () => {
  [service, radicale] = await Promise.all([Recorder.start(), setUpRadicale()]);
  const settings = {
    ...settingsIn(guideCommands()[0]),
    davPort: await freePort(),
    gatewayToken: `calendar:${gatewaySecret}`,
    outboundAllow: '127.0.0.1',
    maxBacklog: 4,
    logLevel: 'debug',
  };
  deployment = await deploy('single', settings, { env: { NODE_EXTRA_CA_CERTS: service.caPath } });
  davOrigin = `https://localhost:${settings.davPort}`;
});
afterAll(() => deployment?.stop());
