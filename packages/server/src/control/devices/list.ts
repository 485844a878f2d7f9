import { InvalidArgument, type ReceivedRequest, type ResponseOf } from '@belfry/cluster';
import { parseIdPrefix } from '@belfry/protocol';
import { describeDevices, deviceKinds, fewSets, firstId, readTallies } from '@belfry/store';
import { invitationNames, setsAfter, setsOf, type DeviceKind, type DeviceRow } from '@belfry/store';
import type { Inquiry } from './context.ts';
import { connectedHere, Presence, type Device } from './presence.ts';

type Request = ReceivedRequest<'Devices'> & {
  /** What the filters on the invitation and on refusals come to. Absent if there is no such filter. */
  names?: Set<string>;
  refusedSets?: Set<string>;
};
/** The next ids, in order, of the devices that may match. Fewer than `count` are the last. */
type Candidates = (after: string, count: number) => Promise<string[]> | string[];

const usualPage = 50;
const largestPage = 1_000;
const lookForMs = 1_000;

/** One page. Candidates come from the narrowest source, and are then held to every filter. */
export async function listDevices(
  inquiry: Inquiry,
  asked: ReceivedRequest<'Devices'>,
): Promise<ResponseOf<'Devices'>> {
  const names = await namesFor(inquiry, asked);
  const request = {
    ...asked,
    names,
    refusedSets: asked.refused ? await refusedSetsOf(inquiry) : undefined,
  };
  const until = performance.now() + lookForMs;
  const limit = Math.min(request.limit || usualPage, largestPage);
  let after = startOf(request);
  const candidates = await candidatesFor(inquiry, request);
  const devices: Device[] = [];
  let next = '';
  // One more than the page tells whether there is another.
  for (let count = limit + 1; ; count = Math.max(count, Math.min(4 * count, largestPage))) {
    const ids = await candidates(after, count);
    devices.push(...(await matching(inquiry, request, ids)));
    after = ids.at(-1) ?? after;
    if (devices.length > limit) next = devices[limit - 1]?.id ?? '';
    else if (ids.length < count) break;
    else if (performance.now() > until) next = after;
    if (next) break;
  }
  const total = (await readTallies(inquiry.database)).whole.sets;
  return { devices: devices.slice(0, limit), next, total, warnings: inquiry.peers.warnings };
}

async function namesFor(
  { database }: Inquiry,
  { invitation, invitationPart }: Request,
): Promise<Set<string> | undefined> {
  if (!invitationPart) return invitation ? new Set([invitation]) : undefined;
  const folded = (text: string): string =>
    text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const names = invitation ? [invitation] : await invitationNames(database);
  const part = folded(invitationPart);
  return new Set(names.filter((name) => folded(name).includes(part)));
}

/** One node may have refused a sender that another has served since. */
async function refusedSetsOf({ database, delivery, peers, self }: Inquiry): Promise<Set<string>> {
  const others = [...(await peers.ask('Refused', {})).values()].map(({ refusedAt }) => refusedAt);
  const refusals = [delivery.journal.refusedAt(), ...others].flatMap((one) => Object.entries(one));
  const sets = await setsOf(database, [...new Set(refusals.map(([id]) => id))]);
  const presence = await Presence.ask(peers, delivery, self, [...sets.keys()]);
  const standing = refusals.filter(([id, at]) => !presence.hasAcceptedSince(id, at));
  return new Set(standing.flatMap(([id]) => sets.get(id) ?? []));
}

function startOf({ after }: Request): string {
  if (after === '') return firstId;
  const digits = parseIdPrefix(after);
  if (!digits) throw new InvalidArgument('A page begins after the id of a device.');
  return digits.padEnd(firstId.length, 'f');
}

async function candidatesFor(inquiry: Inquiry, request: Request): Promise<Candidates> {
  const { database, delivery, peers, self } = inquiry;
  const { names, refusedSets, kind, state, node, waiting } = request;
  if (kind !== '' && !isKind(kind)) {
    throw new InvalidArgument(`The kinds are ${deviceKinds.join(', ')}.`);
  }
  if (!['', 'connected', 'offline'].includes(state)) {
    throw new InvalidArgument('The states are connected and offline.');
  }
  const few =
    (refusedSets && [...refusedSets].sort()) ??
    (waiting ? await fewSets(database, 'waiting') : undefined) ??
    (kind ? await fewSets(database, kind) : undefined);
  if (few) return (after, count) => few.filter((id) => id > after).slice(0, count);
  if (state !== 'connected' && !node) {
    return (after, count) => setsAfter(database, after, count, names && [...names]);
  }
  return async (after, limit) => {
    const answers = await peers.ask('Connected', { after, limit });
    answers.set(self, { setIds: connectedHere(delivery, after, limit) });
    const ids = [...answers].flatMap(([name, { setIds }]) =>
      !node || name === node ? setIds : [],
    );
    return [...new Set(ids)].sort().slice(0, limit);
  };
}

function isKind(text: string): text is DeviceKind {
  return deviceKinds.some((kind) => kind === text);
}

async function matching(inquiry: Inquiry, request: Request, ids: string[]): Promise<Device[]> {
  const { database, delivery, peers, self } = inquiry;
  const { names, kind, state, node, waiting } = request;
  const storedMatches = (row: DeviceRow): boolean =>
    (!names || names.has(row.invitation ?? '')) &&
    (!kind || row.kind === kind) &&
    (!waiting || row.backlog > 0);
  const connectionMatches = ({ connectedTo }: Device): boolean =>
    (!node || connectedTo.includes(node)) &&
    state !== (connectedTo.length > 0 ? 'offline' : 'connected');

  const rows = (await describeDevices(database, ids)).filter(storedMatches);
  if (rows.length === 0) return [];
  const presence = await Presence.ask(
    peers,
    delivery,
    self,
    rows.map(({ id }) => id),
  );
  const now = database.watch.clock.now();
  return rows.map((row) => presence.deviceOf(row, now)).filter(connectionMatches);
}
