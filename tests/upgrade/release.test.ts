// The two promises, against release 0.1 itself: its programs keep working, and its data opens.
import { join } from 'node:path';
import { belfry } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { describeOpened } from '../support/checks/describe-opened.ts';
import { scratchFolder } from '../support/scratch.ts';
import { settings } from './fixture.ts';
import { release } from './release.ts';
import { storeEverything } from './store-everything.ts';
import './beside.suite.ts';
import './interfaces.suite.ts';

let old, known, backup;

async function expectSuccess(running) {
  expect(await running).toMatchObject({ code: 0 });
}

beforeAll(async () => {
  old = await deploy('single', settings, { launch: release.launch });
  known = await storeEverything(old);
  backup = join(scratchFolder(), 'belfry.backup');
  await expectSuccess(release.belfry(['export', backup, '--data-dir', old.dataDir]));
  await old.stop();
});

describe('its data folder', () => {
  describeOpened(async () => {
    const deployment = await deploy('single', { ...settings, dataDir: old.dataDir });
    // Clients go on trusting the same CA.
    return { known, deployment: Object.assign(deployment, { caPath: old.caPath }) };
  });
});

describe('its export', () => {
  describeOpened(async () => {
    const dataDir = scratchFolder();
    await expectSuccess(belfry(['import', backup, '--data-dir', dataDir]));
    const deployment = await deploy('single', { ...settings, dataDir });
    return {
      known,
      deployment: Object.assign(deployment, { caPath: join(dataDir, 'tls/ca.pem') }),
    };
  });
});
