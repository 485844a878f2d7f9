import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { prefixOf } from '../../../scripts/conda-programs.js';
import { root } from '../belfry/command.ts';
import { must } from '../child.ts';
import { debianWith } from '../machine/debian.ts';
import { needsRoot } from '../machine/machine.ts';
import { scratchFolder } from '../scratch.ts';

/** It needs no namespaces or daemon. Its own limit on files may be above what this machine allows. */
const isolation = ['--isolation', 'chroot'];
const ulimit = ['--ulimit', 'nofile=20000:20000'];
const caBundle = '/etc/ssl/certs/ca-certificates.crt';

/** The real builder, with a store of its own. It pulls nothing. */
export class Buildah {
  #store = scratchFolder();

  ask(...args) {
    const [images, state] = ['images', 'state'].map((name) => join(this.#store, name));
    const store = ['--root', images, '--runroot', state, '--storage-driver', 'vfs'];
    return must('buildah', [...store, ...args], { cwd: root });
  }

  /** Makes an image from another. `fill` is given its root folder, and `config` are flags of `buildah config`. */
  async derive(name, base, fill, config = []) {
    const container = await this.ask('from', '--pull-never', base);
    await fill(await this.ask('mount', container));
    await this.ask('config', ...config, container);
    await this.ask('commit', '--quiet', '--rm', '--format', 'docker', container, name);
  }

  /**
   * Makes stand-ins for the base images: Debian with Node 24 and its user, and with micromamba. They
   * trust what this machine trusts and have its npm settings, so a build reaches the same registries.
   */
  async makeBases() {
    needsRoot();
    const variables = [`NODE_EXTRA_CA_CERTS=${caBundle}`, 'PATH=/usr/local/bin:/usr/bin:/bin'];
    const config = variables.flatMap((pair) => ['--env', pair]);
    const debian = await debianWith();
    const withDebian = (add) => async (top) => {
      await must('cp', ['-a', `${debian}/.`, top]);
      fs.mkdirSync(dirname(top + caBundle), { recursive: true });
      fs.copyFileSync(process.env.NODE_EXTRA_CA_CERTS ?? caBundle, top + caBundle);
      await add(top);
    };
    await Promise.all([
      this.derive('node:24-slim', 'scratch', withDebian(addNode), config),
      this.derive('mambaorg/micromamba:2', 'scratch', withDebian(addMicromamba), config),
    ]);
  }

  build(file, context, name) {
    const flags = [...isolation, '--pull-never', ...ulimit, '--format', 'docker'];
    return this.ask('build', ...flags, '--file', file, '--tag', name, context);
  }

  /** Returns a container of an image, and the folder that is its root. */
  async open(name) {
    const container = await this.ask('from', '--pull-never', ...ulimit, name);
    return { container, top: await this.ask('mount', container) };
  }

  run(container, flags, command) {
    return this.ask('run', ...isolation, ...flags, container, '--', ...command);
  }

  /** Returns the path of a file that a container engine can load, and that gives the image this name. */
  async save(name, as) {
    const path = join(scratchFolder(), 'image.tar');
    await this.ask('push', '--quiet', name, `docker-archive:${path}:${as}`);
    return path;
  }
}

async function addNode(top) {
  const node = prefixOf('nodejs');
  fs.mkdirSync(dirname(top + node), { recursive: true });
  await must('cp', ['-a', node, top + node]);
  for (const part of ['include', 'share']) fs.rmSync(join(top, node, part), { recursive: true });
  for (const program of ['node', 'npm']) {
    fs.symlinkSync(join(node, 'bin', program), join(top, 'usr/local/bin', program));
  }
  fs.appendFileSync(join(top, 'etc/passwd'), 'node:x:1000:1000::/home/node:/bin/sh\n');
  const registry = await must('npm', ['config', 'get', 'registry']);
  const npmrc = await must('npm', ['config', 'get', 'userconfig']);
  const settings = fs.existsSync(npmrc) ? fs.readFileSync(npmrc, 'utf8') : '';
  fs.writeFileSync(join(top, 'root/.npmrc'), `${settings}\nregistry=${registry}\n`);
}

async function addMicromamba(top) {
  fs.copyFileSync(
    await must('sh', ['-c', 'command -v micromamba']),
    join(top, 'usr/bin/micromamba'),
  );
  fs.writeFileSync(join(top, 'root/.condarc'), `ssl_verify: ${caBundle}\n`);
}
