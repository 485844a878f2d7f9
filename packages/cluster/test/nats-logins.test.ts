import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import * as tls from 'node:tls';
import { nkeys } from '@nats-io/transport-node';
import { onRelease, scratchFolder } from '../../../tests/support/scratch.ts';
import { Authority } from '../../../tests/support/servers/authority.ts';
import { startNats } from '../../../tests/support/servers/nats-and-redis.ts';
import { NatsDialer } from '../src/nats/dialer.ts';

async function reaches(dialer) {
  const connection = await dialer.dial();
  await connection.flush();
  await connection.close();
  return true;
}

const dialerOf = (url, more) => new NatsDialer(() => ({ urls: [url], name: 'test', ...more }));

test('an nkey seed logs in, alone in its file or with its public key', async () => {
  const user = nkeys.createUser();
  const config = join(scratchFolder(), 'nats.conf');
  writeFileSync(config, `authorization { users: [{ nkey: ${user.getPublicKey()} }] }`);
  const { url } = await startNats(['--config', config]);
  const seed = Buffer.from(user.getSeed()).toString();
  for (const creds of [seed, `${seed}\r\n${user.getPublicKey()}\r\n`]) {
    expect(await reaches(dialerOf(url, { creds }))).toBe(true);
  }
  await expect(reaches(dialerOf(url, { creds: user.getPublicKey() }))).rejects.toThrow(/neither/);
});

// Debian's NATS is too old to wait for TLS, so a front does that for it.
test('a server that waits for TLS before it greets is reached, or the remedy is named', async () => {
  const authority = new Authority();
  const files = authority.issue('IP:127.0.0.1');
  const [ca, cert, key] = [authority.caPath, files.cert, files.key].map((path) =>
    readFileSync(path, 'utf8'),
  );
  const nats = await startNats(['--tls', '--tlscert', files.cert, '--tlskey', files.key]);
  const front = tls.createServer({ cert, key }, async (client) => {
    const socket = connect(nats.port, '127.0.0.1');
    client.on('error', () => socket.destroy()).write((await once(socket, 'data'))[0]);
    const server = tls.connect({ socket, ca, host: '127.0.0.1' });
    client.pipe(server.on('error', () => client.destroy())).pipe(client);
  });
  await once(front.listen(0, '127.0.0.1'), 'listening');
  onRelease(() => front.close());
  const address = `127.0.0.1:${front.address().port}`;

  const dialer = dialerOf(`tls://${address}`, { ca });
  expect([await reaches(dialer), await reaches(dialer)]).toEqual([true, true]);
  await expect(reaches(dialerOf(`nats://${address}`))).rejects.toThrow(/TLS first.*tls:\/\//);
  await expect(reaches(dialerOf(`tls://${address}`))).rejects.toThrow(/--nats-ca/);
});
