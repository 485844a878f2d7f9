import { readFileSync } from 'node:fs';
import { Authority } from '../servers/authority.ts';
import { until } from '../wait.ts';

/**
 * Starts an ACME CA on a `Machine`, where it challenges port 443. Returns the variables that make
 * Belfry use it, and a way to wait until a name is served with a certificate of it.
 */
export async function pebbleOn(machine) {
  const authority = new Authority();
  const { cert, key } = authority.issue();
  machine.write('/etc/pebble/api-ca.pem', authority.ca);
  machine.write('/etc/pebble/api.pem', readFileSync(cert, 'utf8') + readFileSync(key, 'utf8'));
  const pebble = {
    listenAddress: '127.0.0.1:14000',
    managementListenAddress: '127.0.0.1:15000',
    certificate: '/etc/pebble/api.pem',
    privateKey: '/etc/pebble/api.pem',
    tlsPort: 443,
  };
  machine.write('/etc/pebble/config.json', JSON.stringify({ pebble }));
  const env = { PEBBLE_VA_NOSLEEP: '1' };
  machine.start(['pebble', '-config', '/etc/pebble/config.json'], { env });

  const get = async (url, ca) => {
    const { code, stdout } = await machine.run([
      'curl',
      '--silent',
      '--include',
      '--cacert',
      ca,
      url,
    ]);
    return code === 0 && stdout;
  };
  const root = await until(() => get('https://127.0.0.1:15000/roots/0', '/etc/pebble/api-ca.pem'));
  const rootPath = '/etc/pebble/root.pem';
  machine.write(rootPath, root.slice(root.indexOf('-----BEGIN')));
  return {
    rootPath,
    env: {
      BELFRY_ACME_DIRECTORY: 'https://127.0.0.1:14000/dir',
      NODE_EXTRA_CA_CERTS: '/etc/pebble/api-ca.pem',
    },
    served: (name) =>
      until(() => get(`https://${name}/`, rootPath), `${name} to be trusted`, 60_000),
  };
}
