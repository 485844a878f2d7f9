// The guard on URLs that clients have chosen rests on the runtime's agent and its TLS client.
import { startOnRuntime } from '../support/belfry/on-runtime.ts';
import { Recorder } from '../support/servers/recorder.ts';

/** Posts to a server by the name `localhost`, and returns the status or the error's code. */
async function post(server, allowed, env = {}) {
  const source = `
    import { HttpClient } from './packages/outbound/src/http/client.ts';
    const outbound = new HttpClient({ allowedHosts: ${JSON.stringify(allowed)}, timeoutSeconds: 30 });
    const url = new URL('https://localhost:${server.port}/');
    const result = await outbound.post({ url, headers: {}, body: '' }).catch((error) => error);
    console.log('Result', String(result.code ?? result.status));
    outbound.close();`;
  return (await startOnRuntime(source, env).printed(/Result (\w+)\n/))[1];
}

test('a name is judged by its addresses, and a server by its certificate', async () => {
  const server = await Recorder.start();
  const trust = { NODE_EXTRA_CA_CERTS: server.caPath };
  expect(await post(server, [], trust)).toBe('destination_refused');
  expect(server.connections).toBe(0);
  expect(await post(server, ['localhost'])).toMatch(/CERT|SIGNATURE/);
  expect(server.requests).toEqual([]);
  expect(await post(server, ['localhost'], trust)).toBe('201');
});
