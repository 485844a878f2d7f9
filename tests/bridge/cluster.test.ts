// Two bridge nodes, beside a node that runs the other services.
import { setTimeout as sleep } from 'node:timers/promises';
import { emptied } from '../dav/parties.ts';
import { judgeOrder } from '../../tools/faults/judge-order.ts';
import { Ledger } from '../../tools/faults/ledger.ts';
import { metricOf, reported } from '../support/belfry/health.ts';
import { at } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { inParallel, until } from '../support/wait.ts';
import { ApnsStandIn } from './apns-stand-in.ts';
import { FcmStandIn } from './fcm-stand-in.ts';
import { asksReceipt, bodyOf, BridgeApi, providers } from './phone.ts';
import { writeAppsFile } from './provider-kit.ts';
import { expectNoViolations } from './stand-in.ts';

const cluster = onDemand();
let standIns, front, bridges, api, http;

beforeAll(async () => {
  standIns = await Promise.all([ApnsStandIn.start(), FcmStandIn.start()]);
  const [apns, fcm] = standIns.map(({ fields }) => fields);
  front = await cluster.add();
  const settings = {
    bridgeApps: writeAppsFile({ myapp: { apns, fcm } }),
    ingressUrl: front.origin,
  };
  bridges = await Promise.all([0, 1].map(() => cluster.add(settings, ['bridge'])));
  api = new BridgeApi(cluster, bridges[1]);
  http = api.http;
});
afterEach(() => expectNoViolations(...standIns));

const newPhones = (count) => inParallel(count, 8, (n) => api.phone(standIns[n % 2], 'myapp'));
const drained = () =>
  emptied(cluster, 'select from belfry.bridge_queue union all select from belfry.messages');

async function takenBy(node) {
  const series = (name) =>
    `belfry_bridge_handovers_total{app="myapp",provider="${name}",result="taken"}`;
  const [apns, fcm] = await Promise.all(providers.map((name) => metricOf(node, series(name))));
  return apns + fcm;
}

/**
 * Senders that keep sending, and apps that acknowledge, all on record. The ledger expects a receipt
 * for every message, so the phones whose senders ask for none have one of their own, `plain`.
 */
async function startTraffic() {
  const [ledger, plain] = [new Ledger(), new Ledger()];
  const phones = await newPhones(24);
  for (const [index, phone] of phones.entries()) {
    Object.assign(phone, { push: phone.endpoint, book: index < 12 ? ledger : plain });
  }
  const opener = await http.send((await http.subscribe({ node: front })).push, '', asksReceipt);
  await http.acknowledge(opener.location);
  const reader = await eventMonitor(http, opener.receipts);
  await reader.received(1);
  reader.items = { push: ({ id, status }) => ledger.receipt(id, status) };
  const link = `<${opener.receipts}>; rel="urn:ietf:params:push:receipt"`;

  async function arrive({ deviceToken, data }) {
    const phone = phones.find(({ token }) => token === deviceToken);
    const message = phone.book.delivered(Number(bodyOf({ data })), data.ver, phone);
    if (phone.book === plain) return;
    message.acknowledged = true;
    message.acknowledgedAt ??= performance.now();
    const { status } = await http.acknowledge(`${front.origin}/message/${data.ver}`);
    ledger.answered('an acknowledgement', status);
    if (status === 204) message.confirmedAt ??= performance.now();
  }
  for (const standIn of standIns) Object.assign(standIn, { delayMs: 5, onTaken: arrive });

  let [count, sending] = [0, true];
  async function sendTo(phone) {
    for (let own = 0; sending; own++) {
      const [number, topic] = [++count, own % 5 === 4 ? 'topic' : undefined];
      const message = phone.book.sending(number, phone, { ttl: 3_600, topic });
      const wishes = {
        ...(topic && { topic }),
        ...(phone.book === ledger && { ...asksReceipt, link }),
      };
      const { status, id } = await phone.send(String(number), { ttl: '3600', ...wishes });
      ledger.answered('a push', status);
      if (id) Object.assign(message, { id, fate: 'accepted', answeredAt: performance.now() });
      await sleep(50);
    }
  }
  const senders = phones.map(sendTo);

  return {
    ledger,
    phones,
    sent: (more) => {
      const goal = count + more;
      return until(() => count >= goal, `${more} more messages`);
    },
    async stop() {
      sending = false;
      await Promise.all(senders);
      await drained();
      await until(() => ledger.settled, 'the last receipts');
      reader.close();
      const plainOnes = [...plain.messages.values()];
      expect([...ledger.violations(), ...plain.complaints, ...judgeOrder(plainOnes)]).toEqual([]);
      expect(plain.stranded).toEqual([]);
      const copies = ({ deliveries }) => deliveries.length > 1;
      return [...ledger.messages.values(), ...plainOnes].filter(copies);
    },
  };
}

describe('with no fault', () => {
  test('a TTL of 0 goes once, and its url is that of the node that sent it', async () => {
    const phones = await newPhones(10);
    await Promise.all(phones.map((phone) => phone.send('x'.repeat(4_096), { ttl: '0' })));
    for (const phone of phones) {
      const [{ data }] = await phone.received();
      expect(bridges.map(({ origin }) => origin)).toContain(new URL(data.url).origin);
      expect((await http.h2('GET', at(front, data.url))).text).toHaveLength(4_096);
      await http.acknowledge(data.url);
    }
    for (const phone of phones) await phone.send('last');
    await drained();
    expect(phones.map(({ taken }) => taken.length)).toEqual(Array(10).fill(2));
  });

  test('what the previous release accepts is handed over, and what it removes is gone', async () => {
    const [phone] = await newPhones(1);
    const find = `select s.id, set_id from belfry.subscriptions s
      join belfry.bridge_devices using (set_id) where token = $1`;
    const [{ id, set_id: setId }] = await cluster.sql(find, [phone.token]);
    const accept = `select from belfry.accept(array[$1::uuid], array[gen_random_uuid()], '{60}', '{2}',
      '{null}', '{null}', '{null}', '{null}', '{null}', '{null}', array['{}'], array['old'::bytea], 10)`;
    await cluster.sql(accept, [id]);
    await phone.received();
    expect(phone.texts).toEqual(['old']);

    phone.answer('TooManyRequests');
    await cluster.sql(accept, [id]);
    await cluster.sql(`select belfry.unsubscribe(array[$1::uuid], '{}', 100)`, [setId]);
    expect((await phone.ask('GET')).json.errno).toBe(103);
    await drained();
  });

  test('devices that are removed and change tokens while they are sent to cause no deadlock', async () => {
    await inParallel(60, 12, async (index) => {
      const phone = await api.phone(standIns[index % 2], 'myapp');
      const sending = inParallel(8, 4, () => phone.send('x', { topic: `t${index % 3}` }));
      await phone.received();
      const answers = await Promise.all([
        phone.changeToken(),
        phone.ask('DELETE', index % 3 === 0 ? `/subscription/${phone.channelID}` : ''),
      ]);
      const statuses = [...(await sending), ...answers].map(({ status }) => status);
      expect(statuses.filter((status) => ![200, 201, 404, 410].includes(status))).toEqual([]);
    });
    await drained();
    const deadlocks = 'select sum(deadlocks)::integer from pg_stat_database';
    expect(await cluster.sql(deadlocks)).toEqual([{ sum: 0 }]);
  });

  test('both nodes hand over, and each message goes once and in order', async () => {
    const before = await Promise.all(bridges.map(takenBy));
    const traffic = await startTraffic();
    await traffic.sent(600);
    expect(await traffic.stop()).toEqual([]);
    const after = await Promise.all(bridges.map(takenBy));
    expect(after.map((count, index) => count > before[index])).toEqual([true, true]);
  });
});

test('a bridge that is stopped finishes what it has begun, and nothing goes twice', async () => {
  const traffic = await startTraffic();
  for (const standIn of standIns) standIn.delayMs = 40;
  await traffic.sent(100);
  expect(await bridges[0].stop('SIGTERM')).toMatchObject({ code: 0 });
  await traffic.sent(50);
  expect(await traffic.stop()).toEqual([]);
});

test('a bridge killed in mid-send loses nothing: another goes on', async () => {
  const [heir, victim] = [await bridges[0].start(), bridges[1]];
  // Frozen for now, so that each request that is held is the victim's.
  heir.child.signal('SIGSTOP');
  const traffic = await startTraffic();
  const over = traffic.ledger.timeline.fault('node');
  // None is ever answered, and only half count as taken. Until the kill, the delay is the provider's.
  for (const phone of traffic.phones) traffic.ledger.timeline.disconnected(phone);
  for (const standIn of standIns) {
    standIn.hang({ times: 4, take: true });
    standIn.hang({ times: 4 });
  }
  await until(() => standIns.every(({ held }) => held === 8), 'requests to be held');
  await victim.stop('SIGKILL');
  for (const phone of traffic.phones) traffic.ledger.timeline.connected(phone);
  heir.child.signal('SIGCONT');
  await traffic.sent(100);
  const repeated = await traffic.stop();
  over();
  expect(await takenBy(heir)).toBeGreaterThan(0);
  // Each device had one message under way.
  expect(new Set(repeated.map(({ subscription }) => subscription)).size).toBe(repeated.length);
});

test('without NATS, stored messages still go', async () => {
  await cluster.nats.kill();
  await reported([front, bridges[0]], 'nats', 0);
  api.node = bridges[0];
  const traffic = await startTraffic();
  await traffic.sent(100);
  expect(await traffic.stop()).toEqual([]);
});
