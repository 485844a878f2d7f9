import { fileURLToPath } from 'node:url';

const architecture = process.arch === 'arm64' ? 'aarch64' : process.arch;

/** The pinned Bun, from its makers' package. */
export const bun = fileURLToPath(
  new URL(`../../node_modules/@oven/bun-linux-${architecture}/bin/bun`, import.meta.url),
);

/** As the image starts it: with no file from the working folder, and no download. */
export const bunFlags = ['--no-env-file', '--config=/dev/null', '--no-install'];

/** What runs a server unless a test says otherwise. The variable puts any test or run on Bun. */
const defaultRuntime = [globalThis.tier?.name, process.env.TEST_RUNTIME].includes('bun')
  ? bun
  : process.execPath;

/** The words that run a script on a runtime. */
export function wordsFor(script, runtime = defaultRuntime) {
  return [runtime, ...(runtime === bun ? bunFlags : []), script];
}
