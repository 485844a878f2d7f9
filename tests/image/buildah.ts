import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { prefixOf } from '../../scripts/conda-programs.js';
import { root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { needsRoot } from '../support/machine/machine.ts';
import { scratchFolder } from '../support/scratch.ts';

/** It needs no namespaces or daemon. Its own limit on files may be above what this machine allows. */
const isolation = ['--isolation', 'chroot'];
const ulimit = ['--ulimit', 'nofile=20000:20000'];
const caBundle = '/etc/ssl/certs/ca-certificates.crt';

async function must(command, args, options = undefined) {
  const { code, stdout, stderr } = await run(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Debian's smallest system, which is kept beside the tests' other programs. */
async function debian() {
  const folder = join(dirname(prefixOf('nodejs')), 'bookworm');
  if (!fs.existsSync(folder)) {
    const draft = `${folder}.partial`;
    fs.rmSync(draft, { recursive: true, force: true });
    await must('debootstrap', ['--variant=minbase', 'bookworm', draft]);
    await must('sh', ['-c', 'rm "$0"/var/cache/apt/archives/*.deb', draft]);
    fs.renameSync(draft, folder);
  }
  return folder;
}

/** The real builder, with a store of its own. It pulls nothing. */
export class Buildah {
  #store = scratchFolder();

  ask(...args) {
    const [images, state] = ['images', 'state'].map((name) => join(this.#store, name));
    const store = ['--root', images, '--runroot', state, '--storage-driver', 'vfs'];
    return must('buildah', [...store, ...args], { cwd: root });
  }

  /**
   * Makes a stand-in for the base image: Debian, Node 24 and its user. It trusts what this machine
   * trusts and has its npm settings, so the build reaches the same registry.
   */
  async makeBase(name) {
    needsRoot();
    const container = await this.ask('from', 'scratch');
    const top = await this.ask('mount', container);
    const node = prefixOf('nodejs');
    for (const path of [node, caBundle]) fs.mkdirSync(dirname(top + path), { recursive: true });
    await must('cp', ['-a', `${await debian()}/.`, top]);
    await must('cp', ['-a', node, top + node]);
    for (const program of ['node', 'npm']) {
      fs.symlinkSync(join(node, 'bin', program), join(top, 'usr/local/bin', program));
    }
    fs.appendFileSync(join(top, 'etc/passwd'), 'node:x:1000:1000::/home/node:/bin/sh\n');
    fs.copyFileSync(process.env.NODE_EXTRA_CA_CERTS ?? caBundle, top + caBundle);
    const registry = await must('npm', ['config', 'get', 'registry']);
    const npmrc = await must('npm', ['config', 'get', 'userconfig']);
    const settings = fs.existsSync(npmrc) ? fs.readFileSync(npmrc, 'utf8') : '';
    fs.writeFileSync(join(top, 'root/.npmrc'), `${settings}\nregistry=${registry}\n`);
    const env = [`NODE_EXTRA_CA_CERTS=${caBundle}`, 'PATH=/usr/local/bin:/usr/bin:/bin'];
    await this.ask('config', ...env.flatMap((pair) => ['--env', pair]), container);
    await this.ask('commit', '--quiet', '--rm', container, name);
  }

  /** Returns a container of the image, and the folder that is its root. */
  async build(file, context) {
    const flags = [...isolation, '--pull-never', ...ulimit, '--format', 'docker'];
    await this.ask('build', ...flags, '--file', file, '--tag', 'built', context);
    const container = await this.ask('from', '--pull-never', ...ulimit, 'built');
    return { container, top: await this.ask('mount', container) };
  }

  run(container, flags, command) {
    return this.ask('run', ...isolation, ...flags, container, '--', ...command);
  }
}
