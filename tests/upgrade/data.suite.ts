import { join } from 'node:path';
import { belfry } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { describeOpened } from '../support/checks/describe-opened.ts';
import { scratchFolder } from '../support/scratch.ts';
import { settings } from './fixture.ts';
import { release } from './release.ts';
import { storeEverything } from './store-everything.ts';

let old, known, backup;

async function expectSuccess(running) {
  expect(await running).toMatchObject({ code: 0 });
}

describe('what it has stored', () => {
  beforeAll(async () => {
    old = await deploy('single', settings, { launch: release.launch });
    known = await storeEverything(old);
    backup = join(scratchFolder(), 'belfry.backup');
    await expectSuccess(release.belfry(['export', backup, '--data-dir', old.dataDir]));
    await old.stop();
  });

  describe('in its data folder', () => {
    describeOpened(async () => {
      const deployment = await deploy('single', { ...settings, dataDir: old.dataDir });
      // Clients go on trusting the same CA.
      return { known, deployment: Object.assign(deployment, { caPath: old.caPath }) };
    });
  });

  describe('in its export', () => {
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
});
