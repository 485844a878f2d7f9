import { X509Certificate } from 'node:crypto';
import { hostname } from 'node:os';
import { followCertificateFiles, readPair } from '@belfry/certificates';
import type { Certificates } from '@belfry/certificates';
import { ControlClient, ControlServer, type NodeAddress } from '@belfry/cluster';
import { listenError } from '@belfry/listener';
import { reasonOf } from '@belfry/protocol';
import { hostAndPort } from '@belfry/settings';
import { readText, type Settings } from '@belfry/settings';
import { type Tasks } from '@belfry/tasks';
import type { Logger } from 'pino';
import { fileOf } from '../wiring/back-ends.ts';
import type { Teardown } from '../wiring/teardown.ts';

export interface ControlPort {
  self: NodeAddress;
  server: ControlServer;
  /** For calling other nodes, with the same token and TLS. */
  client: ControlClient;
  /** Once it is followed, if the port has TLS. */
  readonly certificates: Certificates | undefined;
  /** Serves a renewed certificate from now on, if the port has TLS. */
  followCertificate(log: Logger, tasks: Tasks): Promise<void>;
  /** Reads the certificate and the CA again. */
  reload(tasks: Tasks): Promise<void>;
}

export async function openControlPort(
  settings: Settings,
  teardown: Teardown,
): Promise<ControlPort> {
  const {
    clusterToken: tokens,
    controlHost,
    controlPort,
    controlServerName: serverName,
  } = settings;
  const given = { cert: fileOf(settings, 'controlCert'), key: fileOf(settings, 'controlKey') };
  const { cert, key } =
    given.cert !== undefined && given.key !== undefined
      ? readPair({ cert: given.cert, key: given.key }, '--control-cert and --control-key')
      : given;
  const ca = fileOf(settings, 'controlCa');
  const client = teardown.closing(
    new ControlClient({ tokens, tls: Boolean(cert), ca, serverName }),
  );
  const server = teardown.closing(new ControlServer({ tokens, cert, key }, settings.controlUsers));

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
  let certificates: Certificates | undefined;
  return {
    self,
    server,
    client,
    get certificates(): Certificates | undefined {
      return certificates;
    },
    async followCertificate(log, tasks): Promise<void> {
      if (!settings.controlCert || !settings.controlKey) return;
      const paths = { cert: settings.controlCert, key: settings.controlKey };
      certificates = teardown.closing(
        await followCertificateFiles('--control', paths, { log, tasks }, (tls) =>
          server.useCertificate(tls),
        ),
      );
    },
    async reload(tasks): Promise<void> {
      if (settings.controlCa) reloadCa(settings.controlCa, client, tasks);
      await certificates?.reload();
    },
  };
}

function reloadCa(path: string, client: ControlClient, tasks: Tasks): void {
  const condition = tasks.named('reload --control-ca', {
    failed: 'Keeping the previous --control-ca',
    recovered: '--control-ca can be read again',
  });
  try {
    const ca = readText('--control-ca', path);
    // OpenSSL would take a file with no certificate in it, and then trust nobody.
    new X509Certificate(ca);
    client.useCa(ca);
    condition.setOnly(undefined);
  } catch (error) {
    condition.setOnly(reasonOf(error));
  }
}
