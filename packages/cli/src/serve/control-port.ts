import { hostname } from 'node:os';
import { ControlClient, ControlServer, type NodeAddress } from '@belfry/cluster';
import type { Tasks } from '@belfry/health';
import { checkCertificate, followCertificateFiles, hostAndPort } from '@belfry/runtime';
import { listenError, type Settings } from '@belfry/runtime';
import type { Logger } from 'pino';
import { fileOf } from './back-ends.ts';
import type { Teardown } from './teardown.ts';

export interface ControlPort {
  self: NodeAddress;
  server: ControlServer;
  /** For calling other nodes, with the same token and TLS. */
  client: ControlClient;
  /** Serves a renewed certificate from now on, if the port has TLS. */
  followCertificate(log: Logger, tasks: Tasks): Promise<void>;
}

export async function openControlPort(
  settings: Settings,
  teardown: Teardown,
): Promise<ControlPort> {
  const { clusterToken: token, controlHost, controlPort, controlServerName: serverName } = settings;
  const cert = fileOf(settings, 'controlCert');
  const key = fileOf(settings, 'controlKey');
  if (cert !== undefined && key !== undefined) {
    checkCertificate({ cert, key }, '--control-cert and --control-key');
  }
  const ca = fileOf(settings, 'controlCa');
  const client = teardown.closing(new ControlClient({ token, tls: Boolean(cert), ca, serverName }));
  const server = teardown.closing(new ControlServer({ token, cert, key }));

  let port: number;
  try {
    port = await server.listen(hostAndPort(controlHost, controlPort));
  } catch (error) {
    throw listenError(error, controlHost, controlPort, '--control-port');
  }
  const self = {
    name: settings.nodeName ?? `${hostname()}-${port}`,
    address: hostAndPort(settings.advertiseHost ?? controlHost, port),
  };
  async function followCertificate(log: Logger, tasks: Tasks): Promise<void> {
    if (!settings.controlCert || !settings.controlKey) return;
    const paths = { cert: settings.controlCert, key: settings.controlKey };
    teardown.add(
      await followCertificateFiles('--control', paths, { log, tasks }, (tls) =>
        server.useCertificate(tls),
      ),
    );
  }
  return { self, server, client, followCertificate };
}
