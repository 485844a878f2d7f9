import { root } from '../support/belfry/command.ts';
import { Child } from '../support/child.ts';
import { freePort, onRelease } from '../support/scratch.ts';
import { Authority } from '../support/servers/authority.ts';

/** Runs `npm run shop` beside a node, whose public URL is `url`. */
export async function startShop(node, url) {
  const env = {
    PORT: await freePort(),
    BELFRY_URL: url,
    BELFRY_CONTROL_URL: node.control,
    BELFRY_DATA_DIR: node.settings.dataDir,
    // As on a machine that has a company's CA.
    NODE_EXTRA_CA_CERTS: new Authority().caPath,
  };
  const child = new Child('npm', ['run', 'shop'], { cwd: root, env, detached: true });
  // As Ctrl-C does, to the whole group.
  const stop = () => (child.ended || process.kill(-child.pid, 'SIGINT'), child.exited);
  onRelease(stop);
  const [, site] = await child.printed(/open at (\S+)/);
  return { site, stop };
}
