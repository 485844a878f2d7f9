// Debian's DAV servers and a proxy, on loopback. Each function returns the server's origin.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Child } from '../support/child.ts';
import { passwordOf } from '../support/servers/radicale.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

/** For a server that prints nothing when it is ready. */
export async function listening(child, port) {
  await until(async () => {
    if (child.ended) throw new Error(`${child.command} ended:\n${child.output}`);
    const socket = connect(port, '127.0.0.1');
    const [{ status }] = await Promise.allSettled([once(socket, 'connect')]);
    socket.destroy();
    return status === 'fulfilled';
  }, child.command);
  return `http://127.0.0.1:${port}`;
}

/**
 * mod_dav. `/open/` is for anybody, `/gzip/` and `/br/` compress their answers, and `/digest/` is
 * for alice. Under the name `secure.test` it knows that a proxy ends TLS for it.
 */
export async function startApache() {
  const [folder, port] = [scratchFolder(), await freePort()];
  chmodSync(folder, 0o755);
  for (const name of ['run', 'www', 'www/open', 'www/gzip', 'www/br', 'www/digest']) {
    mkdirSync(join(folder, name));
    chmodSync(join(folder, name), 0o777);
  }
  const secret = createHash('md5').update(`alice:dav:${passwordOf('alice')}`);
  writeFileSync(join(folder, 'users'), `alice:dav:${secret.digest('hex')}\n`, { mode: 0o644 });
  const modules =
    'mpm_event authn_core authn_file authz_core authz_user auth_digest socache_shmcb dir filter deflate brotli dav dav_fs';
  const loads = modules
    .split(' ')
    .map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`);
  const config = `
${loads.join('\n')}
ServerName localhost
Listen 127.0.0.1:${port}
User www-data
Group www-data
DefaultRuntimeDir run
PidFile run/pid
ErrorLog "|/bin/cat"
DocumentRoot www
DavLockDB ${folder}/run/locks
DirectoryIndex disabled
<Directory ${folder}/www>
  Dav On
</Directory>
<Location /gzip/>
  SetOutputFilter DEFLATE
</Location>
<Location /br/>
  SetOutputFilter BROTLI_COMPRESS
</Location>
<Location /digest/>
  AuthType Digest
  AuthName dav
  AuthUserFile users
  Require valid-user
</Location>
<VirtualHost *>
</VirtualHost>
<VirtualHost *>
  ServerName https://secure.test
</VirtualHost>
`;
  writeFileSync(join(folder, 'config'), config);
  return listening(new Child('apache2', ['-X', '-d', folder, '-f', 'config']), port);
}

/** It asks for no login, and has the folder `/user/calendars/`. */
export async function startXandikos() {
  const port = await freePort();
  const args = ['--defaults', '-d', scratchFolder(), '-l', '127.0.0.1', '-p', String(port)];
  return listening(new Child('xandikos', args), port);
}

/** A proxy that has `target` under /dav, and strips that. */
export async function startNginx(target) {
  const [folder, port] = [scratchFolder(), await freePort()];
  const kinds = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const config = `
daemon off;
master_process off;
pid pid;
events {}
http {
  access_log off;
  ${kinds.map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
  server {
    listen 127.0.0.1:${port};
    location /dav/ {
      proxy_pass ${target.replace('localhost', '127.0.0.1')}/;
      proxy_set_header Host $http_host;
      proxy_set_header X-Script-Name /dav;
    }
  }
}
`;
  writeFileSync(join(folder, 'config'), config);
  return listening(new Child('nginx', ['-e', 'stderr', '-p', folder, '-c', 'config']), port);
}
