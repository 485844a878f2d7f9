import { ApplicationServer, Device, settled } from '../dav/parties.ts';
import { BelfryNode, freePorts } from '../support/belfry/command.ts';
import { adminJson } from '../support/belfry/admin.ts';
import { deploy, topologies } from '../support/belfry/deployment.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { Recorder } from '../support/servers/recorder.ts';
import { inParallel, until } from '../support/wait.ts';
import { Client, empty, unpaced } from './storage-parties.ts';

let deployment, service, heavy, light;

/** Runs a gateway for the tests of a block, and two application servers that use it. */
function withGateway(topology, limits) {
  beforeAll(async () => {
    service = await Recorder.start();
    const env = { NODE_EXTRA_CA_CERTS: service.caPath };
    const settings = { ...unpaced, ...limits, gatewayToken: 'a', outboundAllow: '127.0.0.1' };
    deployment = await deploy(topology, settings, {
      counts: { ingress: 1, connection: 1, receipt: 1 },
      env,
    });
    let [node] = deployment.ingress;
    if (topology === 'split') {
      const own = { ...node.settings, ...(await freePorts()), nodeName: 'gateway' };
      deployment.receipt.push((node = await new BelfryNode(['gateway'], own, env).start()));
    }
    [heavy, light] = ['127.0.0.2', '127.0.0.3'].map((address) =>
      Object.assign(new ApplicationServer(deployment, 'a', node), {
        http: new Client(deployment, address),
      }),
    );
  });
  afterAll(() => deployment?.stop());
  beforeEach(() => empty(deployment));
}

const count = async (rows) =>
  +(await deployment.sql(`select count(*) from belfry.${rows}`))[0].count;
const someDevice = () => Device.at(service).clientData();

describe.each(topologies)('%s', (topology) => {
  withGateway(topology, { maxStored: 40 });

  test('one address fills the subscribers, and others subscribe even after its changes', async () => {
    const device = Device.at(service);
    const topics = Array.from({ length: 39 }, (_, n) => `topic-${n}`);
    expect((await heavy.subscribe(topics, device.clientData())).status).toBe(200);
    await settled(deployment);
    expectPassing(await heavy.subscribe(['a', 'b'], someDevice()), 503, 'storage_full', /subscri/);

    // Its endpoint fails, so a notification stays for each subscriber.
    service.answers.set(device.path, (_, response) => response.writeHead(503).end());
    await heavy.push(...topics);
    await until(async () => (await count('notifications')) === 39);
    expect((await light.subscribe(['small'], someDevice())).status).toBe(200);
    expect((await heavy.subscribe(topics, device.clientData())).status).toBe(200);

    const { removed } = await adminJson(deployment.connection[0], 'purge', heavy.http.address);
    expect(removed.topicSubscribers).toBe(39);
    expect(await count('topic_subscribers')).toBe(1);
  });

  test('what the fan-out stores here counts against whoever made the subscriber', async () => {
    const [theirs, own] = await inParallel(2, 1, () => Device.on(deployment));
    await heavy.subscribe(['theirs'], theirs.clientData());
    await light.subscribe(['own'], own.clientData());
    await settled(deployment);
    const { taken } = await heavy.http.burst(theirs.endpoint, 50);
    expect(taken).toHaveLength(38);
    const { holders } = await adminJson(deployment.connection[0], 'top');
    expect(holders[0]).toMatchObject({ address: heavy.http.address, holds: { messages: 39 } });

    await heavy.push('theirs', 'own');
    await until(async () => (await own.changes()).length === 1);
    await until(async () => (await count('notifications where attempts > 0 and not leased')) === 1);
    expect(await count('messages')).toBe(41);
  });
});

describe('with room in the whole', () => {
  withGateway('single', {});

  test('a topic that one address has filled takes others', async () => {
    await heavy.subscribe(['crowded'], someDevice());
    await settled(deployment);
    // The limit is judged by the lowest 64th of the ids.
    await deployment.sql(`
      insert into belfry.topic_subscribers
        (topic_id, id, topic, address, min_priority, events, expires_at, holder)
      select topic_id, lpad(n::text, 32, '0')::uuid, topic, address, 0, 0, expires_at, holder
      from belfry.topic_subscribers, generate_series(1, 1563) n`);
    expectPassing(await heavy.subscribe(['crowded'], someDevice()), 429, 'topic_full');
    expect((await light.subscribe(['crowded'], someDevice())).status).toBe(200);
  });
});
