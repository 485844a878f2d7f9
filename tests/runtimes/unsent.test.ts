// What the kernel holds for a client is outside of Belfry's count of what is unread.
import { execFileSync } from 'node:child_process';
import { bun } from '../support/belfry/bun.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { rawConnection, requestHead } from '../support/clients/raw-http1.ts';
import { inParallel, until, untilSteady } from '../support/wait.ts';

let deployment;
afterAll(() => deployment?.stop());

test('on Bun, the kernel holds little for a client that stalls, which later gets all', async () => {
  const [count, size] = [500, 8_192];
  deployment = await deploy('single', { pushRate: 0 }, { runtime: bun });
  const http = new Http(deployment);
  const { url, push } = await http.subscribe();
  await inParallel(count, 50, () => http.send(push, Buffer.alloc(size), { ttl: '900' }));

  const { socket } = await rawConnection(deployment, url);
  socket.pause().write(requestHead('GET', url, 'Accept: text/event-stream'));
  const filter = `sport = :${socket.remotePort} and dport = :${socket.localPort}`;
  const held = () =>
    Number(execFileSync('ss', ['-Htn', filter], { encoding: 'utf8' }).split(/ +/)[2]);
  await untilSteady(held, 'the writing to stop');
  // The bound is 32 KiB, and the last segment of 64 KiB may pass it.
  expect(held()).toBeLessThan(128 * 1024);

  socket.resume();
  await until(() => socket.bytesRead > count * size, 'the rest');
});
