import { existsSync } from 'node:fs';
import { AcmeCertificates, expiryOf } from '@belfry/certificates';
import { localCaPath } from '@belfry/certificates';
import type { Listener } from '@belfry/listener';
import { dataDirOf, hostAndPort } from '@belfry/settings';
import { isLoopback, isWildcard } from '@belfry/settings';
import { directoryOf } from './planning/domain.ts';
import type { Parts } from './wiring/parts.ts';

const defaultUrl = 'https://localhost:8443';

/** What a newcomer reads after the start: where Belfry is, and what to try next. */
export function banner(parts: Parts): string {
  const { plan, origins, ports, listener, dav } = parts;
  const { services, settings } = plan;
  const dataDir = dataDirOf(settings);
  const localCa = settings.tls === 'on' && !settings.tlsCert && !settings.domain;
  const belfry = existsSync('bin/belfry.js') ? 'node bin/belfry.js' : 'belfry';
  const trust = localCa && settings.dataDir ? ` --data-dir ${shellWord(dataDir)}` : '';
  const url = origins.connection === defaultUrl ? '' : ` --url ${shellWord(origins.connection)}`;
  const token = parts.delivery.gate.open ? '' : ' --subscribe-token <token>';
  const facts = [
    ['Listening', whereIs(listener)],
    ['Admin', `http://${hostAndPort(settings.adminHost, ports.adminPort)}`],
    services.includes('notify') && ['Notify', `${origins.notify}/api/v1`],
    services.includes('gateway') && ['Gateway', `${origins.gateway}/gateway`],
    services.includes('bridge') && ['Bridge', `${origins.bridge}/v1`],
    dav !== undefined && ['DAV', `${origins.dav}, listening on ${whereIs(dav.listener)}`],
    !settings.databaseUrl && ['Data', dataDir],
    localCa && ['CA', localCaPath(dataDir)],
    ...acmeFacts(parts),
  ].filter((fact) => fact !== false);
  const width = Math.max(...facts.map(([label = '']) => label.length)) + 2;
  return [
    '',
    `Belfry is running at ${origins.connection}`,
    ...facts.map(([label = '', value]) => `  ${label.padEnd(width)}${value}`),
    '',
    ...(settings.inviteOnly
      ? ['Invite a device, and get a token:', `  ${belfry} admin invite <name>`, '']
      : []),
    'Be a device in a second terminal, and send to it from a third:',
    `  ${belfry} listen${url}${trust}${token}`,
    `  ${belfry} send --receipt${url}${trust} "Hello"`,
    '',
    'Ctrl-C stops Belfry. Its data is kept.',
  ].join('\n');
}

function whereIs({ bound: { address, port } }: Listener): string {
  const where = hostAndPort(address, port);
  if (isLoopback(address)) return `${where} (this machine only)`;
  return isWildcard(address) ? `${where} (every address)` : where;
}

function acmeFacts({ certificates, plan }: Parts): string[][] {
  if (!(certificates instanceof AcmeCertificates)) return [];
  const { current, terms } = certificates;
  const ca = new URL(directoryOf(plan.settings)).host;
  const state = current
    ? `from ${ca}, valid until ${new Date(expiryOf(current)).toISOString().slice(0, 10)}; Belfry renews it`
    : `none yet from ${ca}, so clients cannot connect; Belfry keeps trying, and logs what fails`;
  return [['Certificate', state], ...(terms ? [['Terms', `--domain accepts ${terms}`]] : [])];
}

function shellWord(text: string): string {
  return /^[\w/.:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
