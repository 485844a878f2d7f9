import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:tls';
import { ControlClient, ControlServer } from '@belfry/cluster';
import { Authority } from '../support/servers/authority.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { proveOpen, pushMonitor } from '../support/clients/monitors.ts';
import { onRelease } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

const authority = new Authority();
const http = new Http(authority);
const serialOf = ({ cert }) => new X509Certificate(readFileSync(cert)).serialNumber;

async function serialAt(port) {
  const socket = connect({ host: '127.0.0.1', port, ca: authority.ca, ALPNProtocols: ['h2'] });
  await once(socket, 'secureConnect');
  const { serialNumber } = socket.getPeerCertificate();
  socket.destroy();
  return serialNumber;
}

test('both ports take a new certificate under open connections, and never a broken one', async () => {
  const [files, next] = [authority.issue(), authority.issue()];
  const first = serialOf(files);
  const deployment = await deploy('single', {
    tlsCert: files.cert,
    tlsKey: files.key,
    controlCert: files.cert,
    controlKey: files.key,
  });
  const [node] = deployment.nodes;
  const served = () => Promise.all([node.settings.port, node.settings.controlPort].map(serialAt));
  const { url, push } = await http.subscribe({ node });
  const monitor = await proveOpen(http, pushMonitor(http, url), push);
  const socket = await Socket.greet(authority, {}, { node });

  const damage = [
    [/ENOENT|no such file|does not exist/, () => rmSync(files.cert)],
    [
      /damaged or cut short/,
      () => writeFileSync(files.cert, readFileSync(next.cert).subarray(0, 300)),
    ],
    [/belongs to another certificate/, () => copyFileSync(next.cert, files.cert)],
  ];
  for (const [reason, act] of damage) {
    const from = node.log.length;
    act();
    await until(() => reason.test(node.log.slice(from)), `a warning of ${reason}`);
    expect(await served()).toEqual([first, first]);
  }
  copyFileSync(next.key, files.key);
  await node.child.printed(/(Using a new certificate.*){2}/s);
  expect(await served()).toEqual([serialOf(next), serialOf(next)]);

  await proveOpen(http, monitor, push);
  expect((await socket.register()).status).toBe(200);
  await deployment.stop();
});

test('calls to other nodes take a new CA and a new token', async () => {
  const [cert, key] = Object.values(authority.issue()).map((path) => readFileSync(path, 'utf8'));
  const server = new ControlServer({ tokens: ['new'], cert, key });
  const client = new ControlClient({ tls: true, tokens: ['old'], ca: new Authority().ca });
  onRelease(() => (client.close(), server.close()));
  server.serve({ Holds: () => ({ held: true }) });
  const address = `localhost:${await server.listen('127.0.0.1:0')}`;
  const call = () => client.call(address, 'Holds', {}, 30_000);

  await expect(call()).rejects.toThrow(/unable to verify the first certificate/);
  client.useCa(authority.ca);
  await expect(call()).rejects.toThrow(/token is missing or wrong/);
  client.useTokens(['new']);
  expect(await call()).toEqual({ held: true });
});
