import { ApnsStandIn } from '../bridge/apns-stand-in.ts';
import { BridgeApi } from '../bridge/phone.ts';
import { writeAppsFile } from '../bridge/provider-kit.ts';
import { ApplicationServer, Device, settled } from '../dav/parties.ts';
import { Site } from '../notify/site.ts';
import { BelfryNode } from '../support/belfry/command.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { at } from '../support/clients/http.ts';
import { Recorder } from '../support/servers/recorder.ts';
import { inParallel, until } from '../support/wait.ts';
import { release } from './release.ts';

describe('its queues of DAV-Push and of the bridge', () => {
  const cluster = onDemand();
  const count = 20;

  test('are worked off by the nodes of today, and by both releases side by side', async () => {
    const [service, apns] = await Promise.all([Recorder.start(), ApnsStandIn.start()]);
    const settings = {
      ...{
        publicUrl: 'https://localhost:8443',
        gatewayUrl: 'https://localhost:8443',
        gatewayToken: 'secret',
        subscribeRate: 0,
      },
      ...{ outboundAllow: '127.0.0.1', bridgeApps: writeAppsFile({ app: { apns: apns.fields } }) },
    };
    async function add(more = {}) {
      const own = await cluster.settingsWith(settings);
      const node = new BelfryNode([], own, { NODE_EXTRA_CA_CERTS: service.caPath });
      cluster.nodes.push(Object.assign(node, more));
      return node.start();
    }
    const old = await add({ launch: release.launch });
    const [server, api] = [
      new ApplicationServer(cluster, 'secret', old),
      new BridgeApi(cluster, old),
    ];
    const phones = await inParallel(count, 4, () => api.phone(apns, 'app'));
    const devices = await inParallel(count, 4, async () => {
      const device = Device.at(service);
      await server.subscribe(['news'], device.clientData());
      return device;
    });
    await settled(cluster);
    async function send(node, priority) {
      await new ApplicationServer(cluster, 'secret', node).push({ topic: 'news', priority });
      for (const phone of phones) await phone.send(`${priority}`, {}, at(node, phone.endpoint));
    }
    async function expectArrived(priority) {
      for (const device of devices) {
        await until(async () => (await device.changes()).at(-1)?.priority === priority);
      }
      await until(() => phones.every(({ texts }) => texts.at(-1) === `${priority}`));
      await settled(cluster);
    }

    await apns.close();
    for (const { path } of devices)
      service.answers.set(path, (_, reply) => reply.writeHead(503).end());
    await send(old, 1);
    await until(() => service.requests.length >= 2 * count, 'a first attempt for each');
    await old.stop();
    service.answers.clear();
    service.requests = [];
    await apns.reopen();
    const today = await add();
    await expectArrived(1);

    await Site.create(cluster, today, 'shop').then((site) => site.notify('1'));
    await old.start();
    for (const [priority, node] of [old, today, old, today].entries()) {
      await send(node, priority + 2);
      await expectArrived(priority + 2);
    }
    await today.stop();
    await send(old, 6);
    await expectArrived(6);
    expect(phones.map(({ texts }) => texts.join(''))).toEqual(Array(count).fill('123456'));
  }, 180_000);
});
