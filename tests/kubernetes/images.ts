import * as fs from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { releaseCommits } from '../../scripts/test-needs.js';
import { root } from '../support/belfry/command.ts';
import { must } from '../support/child.ts';
import { Buildah } from '../support/containers/buildah.ts';
import { chart } from '../support/containers/helm.ts';
import { scratchFolder } from '../support/scratch.ts';

export const { version } = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
/** The images that the chart names for PostgreSQL, NATS and Redis. */
export const backEndImages = parse(fs.readFileSync(join(chart, 'values.yaml'), 'utf8')).evaluation
  .images;

/** As the official image of PostgreSQL begins, by the variables that the chart gives it. */
const entryPoint = `#!/bin/sh -e
if [ "$1" = postgres ] && [ ! -s "$PGDATA/PG_VERSION" ]; then
  echo "$POSTGRES_PASSWORD" | initdb --no-sync -E UTF8 -U "$POSTGRES_USER" --pwfile /dev/stdin
  echo "create database $POSTGRES_DB" | postgres --single postgres
  echo "host all all all scram-sha-256" >> "$PGDATA/pg_hba.conf"
  echo "listen_addresses = '*'" >> "$PGDATA/postgresql.conf"
fi
exec "$@"
`;

/** A folder with the source of release 0.2. */
export async function checkOutPrevious() {
  const folder = scratchFolder();
  await must('sh', ['-c', 'git archive "$0" | tar -x -C "$1"', releaseCommits['0.2'], folder], {
    cwd: root,
  });
  return folder;
}

/**
 * Builds today's image and that of release 0.2, each from its Dockerfile. A third stands in for
 * the images of the back ends and of a pod's sandbox. `load` is given the file of each.
 */
export async function buildImages(previous, load) {
  const buildah = new Buildah();
  const publish = async (name) => load(await buildah.save(name, `docker.io/library/${name}`));
  await buildah.makeBases();
  await Promise.all([
    buildah
      .build(join(previous, 'deploy/Dockerfile'), previous, 'belfry:0.2.0')
      .then(() => publish('belfry:0.2.0')),
    buildah.build('deploy/Dockerfile', '.', `belfry:${version}`).then(async () => {
      const config = [
        '--entrypoint',
        '["enter"]',
        '--cmd',
        'sleep infinity',
        '--stop-signal',
        'SIGINT',
      ];
      config.push('--env', 'PATH=/opt/postgresql/bin:/usr/local/bin:/usr/bin:/bin');
      await buildah.derive('pause:test', `belfry:${version}`, addBackEnds, config);
      await Promise.all([publish(`belfry:${version}`), publish('pause:test')]);
    }),
  ]);
}

async function addBackEnds(top) {
  const bin = join(top, 'usr/local/bin');
  fs.writeFileSync(join(bin, 'enter'), entryPoint, { mode: 0o755 });
  fs.appendFileSync(join(top, 'etc/passwd'), 'postgres:x:70:70::/var/lib/postgresql:/bin/sh\n');
  for (const name of ['nats-server', 'redis-server']) {
    const program = await must('sh', ['-c', 'command -v "$0"', name]);
    fs.copyFileSync(program, join(bin, name));
    const libraries =
      (await must('sh', ['-c', 'ldd "$0" || true', program])).match(/(?<==> )\S+/g) ?? [];
    for (const library of libraries.filter((path) => !fs.existsSync(top + path))) {
      fs.copyFileSync(library, top + library);
    }
  }
}
