import type { ResponseOf } from '@belfry/cluster';
import { takeCensus, type RosterEntry } from '@belfry/store';
import { serviceNames, type ServiceName } from '../planning/plan.ts';
import type { Controlled } from './controlled.ts';
import { Peers } from './peers.ts';

/** A node that has died is shown for this long, unless one of its name is back. */
const lostShownMs = 60 * 60_000;

const withoutService: Record<ServiceName, string> = {
  ingress: 'nobody can send',
  connection: 'no device can connect',
  receipt: 'no sender can read its receipts',
  notify: 'apps cannot notify their users',
  gateway: 'DAV servers cannot push',
  dav: 'the DAV server cannot be reached through Belfry',
  bridge: 'nothing goes to APNs or FCM',
};

/** The nodes that run, and what is missing among them. */
export async function clusterStatus(node: Controlled): Promise<ResponseOf<'Status'>> {
  const { database } = node;
  const census = takeCensus(database).catch(() => undefined);
  const peers = await Peers.find(node);
  const [answers, backlog] = await Promise.all([peers.ask('Describe', {}), census]);
  const answered = [node.describe(), ...answers.values()];
  const silent = peers.nodes.filter(({ name }) => !answers.has(name));
  const nodes = [...answered, ...silent.map((peer) => ({ ...peer, state: 'unreachable' }))];
  nodes.sort((a, b) => String(a.name).localeCompare(String(b.name)));

  const entryOf = (name: string): RosterEntry | undefined =>
    peers.roster.find((entry) => entry.name === name);
  const lostNodes = peers.roster.filter(
    (entry) =>
      entry.state === 'lost' &&
      entry === entryOf(entry.name) &&
      database.watch.clock.now() - entry.seenAt < lostShownMs &&
      !nodes.some(({ name }) => name === entry.name),
  );
  // One that does not answer may still serve, and without the roster nothing says what.
  const unknown =
    peers.incomplete && (silent.length === 0 || !silent.every(({ name }) => entryOf(name)));
  const present = [...answered, ...silent.flatMap(({ name }) => entryOf(name) ?? [])];
  const missingServices = unknown ? [] : missingAmong(present, peers.roster);

  const warnings = [
    ...missingServices.map((name) => `No node runs ${name}, so ${withoutService[name]}.`),
    ...lostNodes.map(
      ({ name, services, seenAt }) =>
        `${name} (${services.join(', ')}) went without a farewell. It was last seen at ${timeOf(seenAt)}.`,
    ),
    ...peers.warnings,
    ...(backlog ? [] : ['The database cannot be reached.']),
  ];
  return {
    nodes,
    backlog,
    warnings,
    missingServices,
    lostNodes: lostNodes.map((entry) => ({ ...entry, services: [...entry.services] })),
    incomplete: peers.incomplete,
  };
}

/** A service is expected if it has run within a day. Ingress also is wherever devices are served. */
function missingAmong(
  nodes: readonly { services?: readonly string[] }[],
  roster: readonly RosterEntry[],
): ServiceName[] {
  const running = new Set(nodes.flatMap(({ services = [] }) => services));
  const expected = new Set(roster.flatMap(({ services }) => services));
  if (running.has('connection') || running.has('bridge')) expected.add('ingress');
  return serviceNames.filter((name) => expected.has(name) && !running.has(name));
}

export function timeOf(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/\.\d+/, '');
}
