// Two Belfries, each the other's upstream. `near` also has a gateway of another make as an
// upstream, and a DAV front. `other` stands for both that gateway and the DAV server.
import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { freePorts } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Postgres } from '../support/database/postgres.ts';
import { Recorder } from '../support/servers/recorder.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';

export let near, far, other, davOrigin;
export const otherUri = 'urn:uuid:01234567-0123-0123-0123-0123456789ab';

/** Has a Recorder answer as the draft's examples do, at `path`. */
export function actAsGateway(path, uri, pushUrl) {
  const data = { 'sender-id': '<1&2>', 'not a name': 1, nested: {} };
  const transport = { 'transport-uri': uri, 'refresh-interval': 7200, 'transport-data': data };
  other.answers.set(path, ({ body }, response) => {
    const request = JSON.parse(body)['push-subscribe'];
    if (!request) return response.end(JSON.stringify({ 'push-transports': [{ transport }] }));
    if (!request.topics.includes('bad'))
      return response.end(JSON.stringify({ 'push-url': pushUrl }));
    response.writeHead(400).end('{"error": {"invalid-topics": [{"topic": "bad"}]}}');
  });
}

/** With the CA of `other`, so that the two Belfries can trust each other before either starts. */
async function deploySigned(settings, options) {
  const dataDir = scratchFolder();
  cpSync(dirname(other.caPath), join(dataDir, 'tls'), { recursive: true });
  const deployment = await deploy('single', { ...settings, dataDir }, options);
  return Object.assign(deployment, { dataDir, caPath: other.caPath });
}

beforeAll(async () => {
  const [nearPorts, davPort] = [await freePorts(), await freePort()];
  const postgres = await Postgres.start();
  await postgres.sql('create database far');
  const farDatabase = { url: postgres.url.replace(/postgres$/, 'far'), stop: () => undefined };
  other = await Recorder.start();
  actAsGateway('/gateway', otherUri, `${other.origin}/messages`);
  const env = { NODE_EXTRA_CA_CERTS: other.caPath };
  const farPorts = await freePorts();
  const tokens = join(scratchFolder(), 'tokens');
  writeFileSync(tokens, 'calendar:near-secret\r\nmail:mail-secret\r\n');
  const upstreams = [
    `https://x:far-secret@localhost:${farPorts.port}/gateway`,
    `${other.origin.replace('//', '//belfry:other-secret@')}/gateway`,
  ];
  const nearSettings = {
    davUpstream: other.origin,
    davPort,
    davTimeout: 2,
    outboundAllow: '127.0.0.1,localhost',
  };
  const farSettings = {
    gatewayToken: 'relay:far-secret,guest:guest-secret',
    gatewayUpstream: `https://localhost:${nearPorts.port}/gateway/near-secret`,
  };
  [near, far] = await Promise.all([
    deploySigned(
      { ...nearPorts, ...nearSettings, gatewayUpstream: upstreams, logLevel: 'debug' },
      { postgres, env: { ...env, BELFRY_GATEWAY_TOKEN_FILE: tokens } },
    ),
    deploySigned(
      { ...farPorts, ...farSettings, logLevel: 'debug' },
      { postgres: farDatabase, env },
    ),
  ]);
  davOrigin = `https://localhost:${davPort}`;
});
afterAll(async () => {
  await far?.stop();
  await near?.stop(); // It takes the database server of both with it.
});
