// The suites share the servers of `single.ts`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { issueLocalCertificate } from '../../packages/certificates/src/local-ca.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { Http } from '../support/clients/http.ts';
import { settingsIn } from '../support/manual.ts';
import { basic } from '../support/servers/radicale.ts';
import { scratchFolder } from '../support/scratch.ts';
import { storedRows } from '../support/database/stored-rows.ts';
import { CalendarApp, propfindOf, textIn } from './calendar-app.ts';
import { ApplicationServer } from './parties.ts';
import { davOrigin, deployment, gatewaySecret, guideCommands } from './single.ts';
import './radicale.suite.ts';

describe("after a restart with the guide's command for other devices, and no gateway token", () => {
  const servername = 'push.example.org';
  let node, key, topic, request;

  beforeAll(async () => {
    const [transport] = await new ApplicationServer(deployment, gatewaySecret).transports();
    key = transport['transport-data']['vapid-public-key'];
    topic = await new CalendarApp(deployment, davOrigin, 'alice').topicOf('/alice/');

    const folder = scratchFolder();
    const files = { cert: join(folder, 'cert'), key: join(folder, 'key') };
    const issued = await issueLocalCertificate(folder, [servername]);
    for (const [part, path] of Object.entries(files)) writeFileSync(path, issued[part]);
    const actual = { '0.0.0.0': '127.0.0.1', 'fullchain.pem': files.cert, 'key.pem': files.key };
    [node] = deployment.nodes;
    Object.assign(node.settings, settingsIn(guideCommands(actual)[1]), { gatewayToken: undefined });
    await deployment.restart();

    const http = new Http({ ca: readFileSync(join(folder, 'tls/ca.pem')) });
    request = (method, url, options) => http.h1(method, url, { servername, ...options });
  });

  test('the DAV front has the new name and certificate, and the same key and topics', async () => {
    const { text } = await request('PROPFIND', `${davOrigin}/alice/`, {
      headers: { authorization: basic('alice'), depth: '0' },
      body: propfindOf('<P:subscribe-URL/><P:topic/><W:transports/>'),
    });
    expect(text).toContain(`>https://${servername}:${node.settings.davPort}/.belfry/subscribe<`);
    expect(textIn(text, 'vapid-public-key')).toBe(key);
    expect(text).toContain(`>${topic}</topic>`);
  });

  test('the gateway is off, whatever the DAV front does', async () => {
    expectProblem(
      await request('POST', `${node.origin}/gateway`, { body: '{}' }),
      404,
      'not_found',
    );
  });

  test('no token has been logged or stored', async () => {
    const kept = node.log + (await storedRows(deployment)).join();
    expect(kept).not.toContain(gatewaySecret);
  });
});
