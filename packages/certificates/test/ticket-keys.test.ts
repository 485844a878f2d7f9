import { once } from 'node:events';
import { connect, createServer } from 'node:tls';
import { Tasks } from '@belfry/tasks';
import { Authority } from '../../../tests/support/servers/authority.ts';
import { silentLog } from '../../../tests/support/database/postgres.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { followCertificateFiles } from '../src/certificates.ts';

const { jest } = import.meta;

test('a session ticket is taken until its key is replaced, after an hour', async () => {
  const authority = new Authority();
  const server = createServer((socket) => socket.end('hello'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onRelease(() => server.close());
  async function visit(session) {
    const { port } = server.address();
    const socket = connect({ host: '127.0.0.1', port, ca: authority.ca, session }).resume();
    let ticket;
    await once(
      socket.on('session', (issued) => (ticket = issued)),
      'secureConnect',
    );
    const resumed = socket.isSessionReused();
    await once(socket, 'close');
    return { ticket, resumed };
  }

  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'setTimeout', 'performance'] });
  const reporting = { log: silentLog, tasks: new Tasks(silentLog) };
  const use = (options) => server.setSecureContext(options);
  const certificates = await followCertificateFiles('--tls', authority.issue(), reporting, use);
  const { ticket } = await visit();
  jest.advanceTimersByTime(59 * 60_000);
  expect((await visit(ticket)).resumed).toBe(true);
  jest.advanceTimersByTime(60_000);
  expect((await visit(ticket)).resumed).toBe(false);
  certificates.close();
  jest.useRealTimers();
});
