// Sunup and KDE's distributor send no `use_webpush`, and overlook what Firefox acts on.
import { logged } from '../support/belfry/admin.ts';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

onEachTopology({ subscribeToken: 'sesame' }, (deployment) => {
  const greet = (hello, token) => Socket.greet(deployment(), hello, { path: `/?token=${token}` });
  const unknown = 'a'.repeat(32);

  test('without a valid token, only a browser or a known uaid is greeted', async () => {
    await expect(greet({}, 'wrong')).rejects.toThrow('4401');
    await expect(greet({ uaid: unknown }, '')).rejects.toThrow('4401');
    expect((await greet({ use_webpush: true }, 'wrong')).greeting.status).toBe(200);
    const invited = await greet({}, 'sesame');
    await invited.register();
    await invited.close();
    expect((await greet({ uaid: invited.uaid }, 'wrong')).uaid).toBe(invited.uaid);
  });

  test.each([
    [{}, ''],
    [{ use_webpush: true }, undefined],
  ])('after the hello %j, an empty push has the data %j', async (hello, data) => {
    const socket = await greet(hello, 'sesame');
    await new Http(deployment()).send((await socket.register()).pushEndpoint, '');
    await socket.notified(1);
    expect(JSON.parse(socket.raw.at(-1)).data).toBe(data);
  });

  test('a uaid that is replaced is logged, and neither is shown', async () => {
    const [node] = deployment().connection;
    const { uaid } = await greet({ uaid: unknown }, 'sesame');
    const told = 'A device gave a uaid that is not known, and has got a new one';
    await until(() => logged(node, told).length === 1, 'the line');
    expect([uaid, unknown].filter((one) => node.log.includes(one))).toEqual([]);
  });
});
