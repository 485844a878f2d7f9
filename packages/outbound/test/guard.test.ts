import fc from 'fast-check';
import { Recorder } from '../../../tests/support/servers/recorder.ts';
import { isPublicAddress } from '../src/http/address-ranges.ts';
import { HttpClient } from '../src/index.ts';

describe('isPublicAddress, which opens no connection', () => {
  const refused = `0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 127.0.0.1 127.255.255.254 169.254.0.1 172.16.0.1
    172.31.255.255 192.0.0.1 192.0.2.1 192.168.1.1 198.18.0.1 198.51.100.1 203.0.113.1 224.0.0.1
    240.0.0.1 255.255.255.255 :: ::1 ::7f00:1 ::ffff:10.0.0.1 ::ffff:0:a00:1 64:ff9b::a00:1
    64:ff9b:1::1 100::1 2001::1 2001:db8::1 2002:a00:1:: fc00::1 fd12::1 fe80::1 fe80::1%eth0 fec0::1
    ff02::1 4000::1 example.org`;
  const taken = `9.255.255.255 11.0.0.0 100.128.0.0 172.15.255.255 172.32.0.0 223.255.255.254
    ::ffff:11.0.0.1 64:ff9b::b00:1 2600::1 2a00::1`;

  test('refuses every range that is not the public internet, and takes their neighbours', () => {
    expect(refused.split(/\s+/).filter(isPublicAddress)).toEqual([]);
    expect(taken.split(/\s+/).filter((address) => !isPublicAddress(address))).toEqual([]);
  });

  test('judges an IPv4 address the same inside an IPv6 one', () => {
    fc.assert(
      fc.property(fc.ipV4(), fc.constantFrom('::ffff:', '64:ff9b::'), (address, prefix) => {
        expect(isPublicAddress(prefix + address)).toBe(isPublicAddress(address));
      }),
    );
  });
});

describe('a client', () => {
  const clientOf = (allowedHosts, timeoutSeconds) =>
    new HttpClient({ allowedHosts, timeoutSeconds });
  const post = (client, url, trusted = false) =>
    client.post({ url: new URL(url), headers: {}, body: '', trusted });

  test('connects to no loopback server, whether by a name or by any spelling of its address', async () => {
    const server = await Recorder.start();
    const client = clientOf([], 10);
    for (const host of ['localhost', '127.0.0.1', '0x7f.1', '2130706433', '[::ffff:127.0.0.1]']) {
      const refusal = { code: 'destination_refused' };
      await expect(post(client, `https://${host}:${server.port}/`)).rejects.toMatchObject(refusal);
    }
    expect(server.connections).toBe(0);
  });

  test('an allowed host still needs HTTPS and a trusted certificate', async () => {
    const server = await Recorder.start();
    const client = clientOf(['LOCALHOST'], 10);
    await expect(post(client, `http://localhost:${server.port}/`)).rejects.toThrow('https:');
    expect(server.connections).toBe(0);
    await expect(post(client, `https://localhost:${server.port}/`)).rejects.toThrow('certificate');
    expect(server.requests).toEqual([]);
  });

  test('gives up on a server that never answers', async () => {
    const server = await Recorder.start({ tls: false });
    server.answers.set('/', () => undefined);
    await expect(post(clientOf([], 0.1), server.origin, true)).rejects.toThrow('in time');
  });
});
