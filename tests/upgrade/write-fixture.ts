// npx tsx tests/upgrade/write-fixture.ts: stores one of everything, and keeps the export as the
// fixture of this version. Its keys and tokens guard nothing.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApnsStandIn } from '../bridge/apns-stand-in.ts';
import { BridgeApi } from '../bridge/phone.ts';
import { writeAppsFile } from '../bridge/provider-kit.ts';
import { deployNotify } from '../notify/site.ts';
import { admin } from '../support/belfry/admin.ts';
import { belfry, root } from '../support/belfry/command.ts';
import { at } from '../support/clients/http.ts';
import { releaseAll } from '../support/scratch.ts';
import { fixtures, migrationDigests, settings } from './fixture.ts';
import { storeEverything } from './store-everything.ts';

function outputOf({ code, stdout, stderr }) {
  if (code !== 0) throw new Error(stderr);
  return stdout;
}

try {
  // The provider is away, so the phone's message waits.
  const apns = await ApnsStandIn.start();
  await apns.close();
  const bridgeApps = writeAppsFile({ myapp: { apns: apns.fields } });
  const { deployment, site, service } = await deployNotify('single', { ...settings, bridgeApps });
  const [node] = deployment.nodes;
  const stored = await storeEverything(deployment);

  outputOf(await admin(node, 'broadcast', 'news', 'v7'));
  const { webSocketUrl } = JSON.parse(outputOf(await admin(node, '--json', 'invite', 'phone')));
  const query = new URL(webSocketUrl).search;
  const phone = await new BridgeApi(deployment, node).phone(apns, 'myapp', { query });
  const { id } = await phone.send('for a phone', { ttl: '86400' }, at(node, phone.endpoint));
  const { path, secret, token, channelID } = phone;
  const bridged = { path, secret, token, channelID, id, query };

  const { endpoint } = await site.subscribe('42', service);
  await site.ask(204, 'PUT', '/users/42/tags', { tags: ['news'] });
  const sent = await site.notify('42');
  await site.done(sent);
  const scheduled = await site.notify('42', { sendAt: new Date(Date.now() + 86_400_000) });
  const { apiKey, vapidPublicKey } = site;
  const notify = { apiKey, vapidPublicKey, endpoint, sent, scheduled };

  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const backup = join(fixtures, `${version}.backup`);
  outputOf(await belfry(['export', backup, '--data-dir', deployment.dataDir]));
  const known = {
    writtenAt: new Date(),
    migrations: migrationDigests(),
    ...stored,
    bridged,
    notify,
  };
  writeFileSync(join(fixtures, `${version}.json`), `${JSON.stringify(known, null, 2)}\n`);
} finally {
  await releaseAll();
}
