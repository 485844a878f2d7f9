import { randomUUID } from 'node:crypto';
import { deploy, topologies } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { pushMonitor } from '../support/clients/monitors.ts';
import { Postgres } from '../support/database/postgres.ts';
import { putVersion, Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

test.each(topologies)(
  '%s: a database outage costs nobody a uaid or a connection',
  async (topology) => {
    const postgres = await Postgres.start();
    const deployment = await deploy(topology, {}, { postgres });
    const http = new Http(deployment);
    const allAre = (status) => async () =>
      (await Promise.all(deployment.nodes.map((node) => node.readiness()))).every(
        (readiness) => readiness.status === status,
      );

    const firefox = await Socket.greet(deployment);
    const { pushEndpoint } = await firefox.register();
    const registering = await Socket.greet(deployment);
    const simple = await Socket.greet(deployment, {}, { path: '/simplepush' });
    const channel = await simple.register();
    const subscription = await http.subscribe();
    const monitor = pushMonitor(http, subscription.url);
    await http.send(subscription.push, 'before');
    await monitor.received(1);

    async function expectNoUaid() {
      for (const [path, uaid] of [
        ['/', firefox.uaid],
        ['/', undefined],
        ['/simplepush', simple.uaid],
        ['/simplepush', ''],
      ]) {
        const socket = await Socket.open(deployment, { path });
        socket.send({ messageType: 'hello', uaid });
        expect((await socket.closed()).code).toBe(1013);
        expect(socket.unreadAnswers).toEqual([]);
      }
    }

    // Both before the nodes have noticed, and after.
    await postgres.kill();
    await expectNoUaid();
    await until(allAre(503));
    await expectNoUaid();

    registering.send({ messageType: 'register', channelID: randomUUID() });
    expect((await registering.closed()).code).toBe(1013);
    expect((await simple.register()).status).toBe(500);
    expect((await simple.unregister(channel.channelID)).status).toBe(500);
    for (const response of [
      await http.send(pushEndpoint),
      await putVersion(http, channel.pushEndpoint, 1),
      await http.h2('GET', subscription.url),
      await http.h2('DELETE', subscription.set),
      await http.acknowledge(monitor.items[0].location),
      await http.h2('POST', `${deployment.connection[0].origin}/subscribe`),
    ]) {
      expect([response.status, response.json.code]).toEqual([503, 'database_unavailable']);
      expect(Number(response.headers['retry-after'])).toBeGreaterThanOrEqual(1);
    }
    for (const node of deployment.nodes)
      expect((await fetch(`${node.admin}/healthz`)).status).toBe(200);
    expect(await firefox.ask({})).toEqual({});

    await postgres.start();
    await until(allAre(200));
    await http.send(pushEndpoint, 'after');
    await http.send(subscription.push, 'after');
    await putVersion(http, channel.pushEndpoint, 2);
    await Promise.all([firefox.notified(1), simple.notified(1), monitor.received(2)]);
    expect([firefox.texts, simple.updates, monitor.texts]).toEqual([
      ['after'],
      [`${channel.channelID} 2`],
      ['before', 'after'],
    ]);
    expect((await Socket.greet(deployment, { uaid: firefox.uaid })).uaid).toBe(firefox.uaid);
    await deployment.stop();
  },
);
