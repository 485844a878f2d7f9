import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { freePort } from '../support/scratch.ts';
import { agentOf, consume, senderOf } from './parties.ts';

test('without TLS: a 307 is followed with the token, and a killed node is waited for', async () => {
  const settings = { tls: 'off', subscribeToken: 'sesame' };
  const port = await freePort();
  const redirectUrl = `http://localhost:${port}`;
  const [other, full] = await Promise.all([
    deploy('single', { ...settings, port }),
    deploy('single', { ...settings, maxConnections: 1, redirectUrl }),
  ]);
  const url = full.nodes[0].origin;
  await new Http(full).h2('GET', `${url}/`);

  await expect(agentOf({ url }).subscribe()).rejects.toMatchObject({ status: 401 });
  const agent = agentOf({ url, subscribeToken: 'sesame' });
  const subscription = await agent.subscribe();
  expect(new URL(subscription.endpoint).origin).toBe(redirectUrl);

  const { received } = consume(agent);
  const sender = senderOf();
  await sender.send(subscription, 'one');
  await received(1);
  await other.restart('SIGKILL');
  await sender.send(subscription, 'two');
  expect(await received(2)).toMatchObject([{ text: 'one' }, { text: 'two' }]);
  agent.close();
  await Promise.all([other.stop(), full.stop()]);
});
