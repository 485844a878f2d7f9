// Starts examples/shop beside a running Belfry. The shop forgets its orders, so its app is made anew.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { localCaPath } from '../packages/certificates/src/local-ca-path.ts';
import { dataDirOf } from '../packages/settings/src/read.ts';
import { root } from './run.js';

const name = 'example-shop';
const { BELFRY_URL = 'https://localhost:8443', BELFRY_DATA_DIR, PORT = '3000' } = process.env;

function app(...words) {
  const args = [join(root, 'bin/belfry.js'), 'admin', '--json', 'app', ...words];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status === 0) return JSON.parse(stdout);
  console.error(`${stderr}The shop needs a running Belfry: start one with "npm start".`);
  process.exit(1);
}

if (app('list').apps.some((one) => one.name === name)) app('remove', name);
const { apiKey } = app('create', name, '--site', `http://localhost:${PORT}`);

const env = { ...process.env, BELFRY_URL, BELFRY_API_KEY: apiKey, PORT };
const localCa = localCaPath(dataDirOf({ dataDir: BELFRY_DATA_DIR }));
// The shop calls only Belfry, so it needs no other CA that the variable may name.
const isLocal = new URL(BELFRY_URL).hostname === 'localhost';
if (isLocal && existsSync(localCa)) env.NODE_EXTRA_CA_CERTS = localCa;

const server = join(root, 'examples/shop/server.js');
const shop = spawn(process.execPath, [server], { env, stdio: 'inherit' });
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => shop.kill(signal));
shop.on('exit', (code) => (process.exitCode = code ?? 0));
