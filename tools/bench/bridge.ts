import { stampLength } from '../../packages/bench/src/index.ts';
import { ApnsStandIn } from '../../tests/bridge/apns-stand-in.ts';
import { FcmStandIn } from '../../tests/bridge/fcm-stand-in.ts';
import { bodyOf, BridgeApi } from '../../tests/bridge/phone.ts';
import { writeAppsFile } from '../../tests/bridge/provider-kit.ts';
import { deploy } from '../../tests/support/belfry/deployment.ts';
import { inParallel, until } from '../../tests/support/wait.ts';
import { startBelfry } from './contestants.ts';
import { alternate, crowdOn, measure, median, number, printTable, spread } from './measure.ts';
import { measurable, residentMemoryOf } from './processes.ts';

const answerAfterMs = 50;
const smallBacklog = 10_000;
const largeBacklog = 100_000;
const far = { backlog: 30_000, roundTripMs: 100 };

/** One process, whose receivers are phones behind a stand-in. A message arrives when that takes it. */
async function startBridged(name, standIn) {
  const bridgeApps = writeAppsFile({ myapp: { [name]: standIn.fields } });
  const deployment = await deploy('single', { subscribeRate: 0, bridgeApps }, { env: measurable });
  const [node] = deployment.nodes;
  const api = new BridgeApi(deployment, node);
  const phones = [];
  standIn.delayMs = answerAfterMs;
  async function join(inbox) {
    standIn.onTaken = (push) => inbox.arrived(Number(bodyOf(push).subarray(0, stampLength)));
    const phone = await api.phone(standIn, 'myapp');
    phones.push(phone);
    return { pushUrl: phone.endpoint, drop: () => undefined };
  }
  const target = () => ({ ca: [String(deployment.ca)], join });
  return { deployment, node, standIn, phones, pids: [node.child.pid], target };
}

/** The rate, and the most resident MiB of the process, as it hands over a backlog. */
async function handOver(count, { deployment, node, standIn, phones }) {
  await standIn.close();
  const body = 'x'.repeat(2_048);
  await inParallel(count, 128, async (index) => {
    const { status } = await phones[index % phones.length].send(body, { ttl: '3600' });
    if (status !== 201) throw new Error(`A push was answered ${status}`);
  });
  let [taken, peak, firstAt, lastAt] = [0, 0, undefined, undefined];
  standIn.onTaken = () => {
    taken++;
    lastAt = performance.now();
    firstAt ??= lastAt;
  };
  await standIn.reopen();
  const isDone = () => {
    peak = Math.max(peak, residentMemoryOf(node.child));
    return taken >= count;
  };
  await until(isDone, 'the backlog to be handed over', 600_000);
  await until(
    async () => (await deployment.sql('select from belfry.messages limit 1')).length === 0,
  );
  return { peak: peak / 1024, perSecond: taken / ((lastAt - firstAt) / 1000) };
}

/** Hand-overs to providers that answer after 50 ms, beside deliveries over WebSocket. */
export async function bridge() {
  const contestants = {
    WebSocket: await startBelfry('single'),
    APNs: await startBridged('apns', await ApnsStandIn.start()),
    FCM: await startBridged('fcm', await FcmStandIn.start()),
  };
  const [runs, crowds] = [{}, []];
  for (const [name, contestant] of Object.entries(contestants)) {
    const crowd = await crowdOn(contestant);
    crowds.push(crowd);
    await measure(contestant, crowd, { seconds: 3 });
    runs[name] = () => measure(contestant, crowd, { warmUpSeconds: 2 });
  }
  const results = await alternate(runs, 5);
  printTable(
    ['', 'Messages a second', 'Server CPU, µs', 'Generator CPU, µs', 'Memory, MiB'],
    Object.entries(results).map(([name, all]) => [
      name,
      spread(all, (one) => one.perSecond),
      ...['cpu', 'generator', 'memory'].map((figure) => number(median(all, (one) => one[figure]))),
    ]),
  );
  for (const crowd of crowds) crowd.drop();

  const { peak: small } = await handOver(smallBacklog, contestants.APNs);
  const { peak: large } = await handOver(largeBacklog, contestants.APNs);
  contestants.APNs.standIn.delayMs = far.roundTripMs;
  const { perSecond } = await handOver(far.backlog, contestants.APNs);
  printTable(
    ['Backlog of 2 KiB bodies', 'Most memory of the process, MiB'],
    [
      [number(smallBacklog), number(small)],
      [number(largeBacklog), number(large)],
    ],
  );
  await Promise.all(Object.values(contestants).map(({ deployment }) => deployment.stop()));

  const rateOf = (name) => median(results[name], (one) => one.perSecond);
  return {
    targets: [
      ['Hand-overs to APNs, × WebSocket', rateOf('APNs') / rateOf('WebSocket'), '≥', 0.4],
      ['Hand-overs to FCM, × WebSocket', rateOf('FCM') / rateOf('WebSocket'), '≥', 0.4],
      ['Memory with ten times the backlog', large / small, '≤', 1.25],
      [`Hand-overs a second at ${far.roundTripMs} ms`, Math.round(perSecond), '≥', 2_000],
    ],
  };
}
