// nginx and Caddy on loopback, with whatever configuration a test wants, good or broken.
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Child } from '../child.ts';
import { scratchFolder } from '../scratch.ts';
import { until } from '../wait.ts';

/** Each site is `{ port, certificate, http2, text }`, where `text` goes into its `server` block. */
export function nginxWith(sites) {
  const servers = sites.map(
    ({ port, certificate, http2, text }) => `server {
      listen 127.0.0.1:${port} ${certificate ? 'ssl' : ''} ${http2 ? 'http2' : ''};
      ${certificate ? `ssl_certificate ${certificate.cert};` : ''}
      ${certificate ? `ssl_certificate_key ${certificate.key};` : ''}
      ${text}
    }`,
  );
  return runNginx(servers.join('\n'), sites);
}

/** `http` goes into the block of that name. It resolves when the port of each site is open. */
export function runNginx(http, sites) {
  const folder = scratchFolder();
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  const config = join(folder, 'nginx.conf');
  writeFileSync(
    config,
    `daemon off; master_process off; pid ${folder}/pid; events {}
    http { access_log off; root ${folder}; ${paths.join(' ')}\n${http} }`,
  );
  return started(new Child('nginx', ['-e', 'stderr', '-p', folder, '-c', config]), sites);
}

/** Each site is `{ port, certificate, text }`. */
export function caddyWith(sites) {
  const blocks = sites.map(({ port, certificate, text }) => {
    const tls = certificate ? `tls ${certificate.cert} ${certificate.key}` : '';
    return `${certificate ? 'https' : 'http'}://:${port} {\nbind 127.0.0.1\n${tls}\n${text}\n}`;
  });
  return runCaddy(blocks.join('\n'), sites);
}

/** Caddy fetches no certificate, and installs none. */
export function runCaddy(blocks, sites) {
  const folder = scratchFolder();
  const options = '{\nadmin off\nauto_https off\nskip_install_trust\nocsp_stapling off\n}';
  const config = join(folder, 'Caddyfile');
  writeFileSync(config, `${options}\n${blocks}`);
  const env = { HOME: folder, XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder };
  return started(new Child('caddy', ['run', '--config', config], { env }), sites);
}

async function started(child, sites) {
  for (const { port } of sites) await until(() => child.ended || accepts(port), child.command);
  if (child.ended) throw new Error(child.output);
  return child;
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(socket.destroy()));
    socket.on('error', () => resolve(false));
  });
}
