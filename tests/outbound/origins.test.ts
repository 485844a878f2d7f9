import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { deployNotify } from '../notify/site.ts';
import { call } from '../support/belfry/control.ts';
import { onRelease } from '../support/scratch.ts';
import { inParallel, until } from '../support/wait.ts';

// An address of its own, so that these ports are in no other test's way.
const host = '127.0.77.1';
const count = 10_000;

test('10,000 origins that never answer take a bounded number of sockets, and hold up no other', async () => {
  const [tried, held] = [new Set(), []];
  let isSilent = true;
  const ports = await inParallel(count, 100, async (index) => {
    const server = createServer((socket) => {
      tried.add(index);
      if (isSilent) held.push(socket.on('error', () => socket.destroy()));
      else socket.destroy();
    });
    await once(server.listen(0, host), 'listening');
    onRelease(() => void server.close());
    return server.address().port;
  });
  const settings = { outboundAllow: `127.0.0.1,${host}`, outboundTimeout: 60 };
  const { deployment, site, service } = await deployNotify('single', settings);
  const [node] = deployment.nodes;
  const { keys } = await site.subscribe('healthy', service);
  const rows = ports.map((port) => ({
    user: `${port}`,
    endpoint: `https://${host}:${port}/`,
    ...keys,
  }));
  while (rows.length > 0) {
    await call(node, 'ImportSubscriptions', { name: site.name, rows: rows.splice(0, 500) });
  }

  let most = 0;
  const watching = setInterval(() => {
    most = Math.max(most, readdirSync(`/proc/${node.child.pid}/fd`).length);
  }, 100);
  onRelease(() => clearInterval(watching));
  const id = await site.notify({ all: true });
  await until(() => tried.size > 500);
  await site.counted(await site.notify('healthy'), { sent: 1 });
  expect(tried.size).toBeLessThanOrEqual(1_024);

  // As if they had failed for a while, so that each is tried once in the time of the test.
  await site.counted(id, { sent: 1, pending: count });
  await deployment.sql('update belfry.notify_deliveries set attempts = 20 where not leased');
  isSilent = false;
  for (const socket of held) socket.destroy();
  // In steps, so that it is a standstill which fails, and not a slow machine.
  for (let wanted = 1_000; wanted <= count; wanted += 1_000) {
    await until(() => tried.size >= wanted, `${wanted} origins to be tried`, 60_000);
  }
  clearInterval(watching);
  expect((await site.read(id)).counts).toMatchObject({ sent: 1, pending: count });
  // 1,024 for those that are untried, 512 for those that have failed, and its other files.
  expect(most).toBeLessThan(1_700);
  await deployment.stop();
}, 400_000);
