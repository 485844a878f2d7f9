import { run } from '../support/child.ts';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { at, Http } from '../support/clients/http.ts';
import { pushMonitor } from '../support/clients/monitors.ts';
import { inParallel } from '../support/wait.ts';

onEachTopology({ pushRate: 0 }, (deployment) => {
  const fetchStored = (url, ...flags) => run('nghttp', [...flags, '-H', 'prefer: wait=0', url]);

  test('nghttp receives a message, and its receipt, by server push', async () => {
    const http = new Http(deployment());
    const { url, push } = await http.subscribe();
    const sent = await http.send(push, 'for nghttp', { prefer: 'respond-async' });

    const message = await fetchStored(url, '--verbose');
    expect(message.stdout).toContain('recv PUSH_PROMISE frame');
    expect(message.stdout).toContain(`:path: /message/${sent.id}`);
    expect(message.stdout).toContain('for nghttp');

    await http.acknowledge(sent.location);
    const receipt = await fetchStored(sent.receipts, '--stat');
    expect(receipt.stdout).toMatch(new RegExp(`204 +0 /message/${sent.id}`));
    expect((await fetchStored(sent.receipts, '--stat')).stdout).not.toContain('/message/');
  });

  test('a backlog of 1,000 drains to nghttp and to a default Node client, oldest first', async () => {
    const http = new Http(deployment());
    const { url, push } = await http.subscribe();
    // Each wave is older than the next; within one, the service decides.
    const sent = [];
    for (let wave = 0; wave < 40; wave++) {
      sent.push(
        ...(await inParallel(25, 25, (n) => http.send(push, `${wave} ${n}`.padEnd(1_000)))),
      );
    }
    expect(new Set(sent.map(({ status }) => status))).toEqual(new Set([201]));

    const { stdout } = await fetchStored(url, '--stat', '--null-out');
    expect(stdout.match(/ 200 +1000 \/message\//g)).toHaveLength(1_000);

    const monitor = pushMonitor(http, at(deployment().connection[1], url), { prefer: 'wait=0' });
    expect((await monitor.ended()).status).toBe(200);
    const ids = (messages) => messages.map(({ id }) => id);
    expect(ids(monitor.items).sort()).toEqual(ids(sent).sort());
    const rows = await deployment().sql(
      'select body from belfry.messages where length(body) = 1000 order by seq',
    );
    expect(monitor.texts).toEqual(rows.map(({ body }) => String(body)));
    const waves = monitor.texts.map((text) => parseInt(text));
    expect(waves).toEqual(sent.map((_, n) => Math.floor(n / 25)));
  });
});
