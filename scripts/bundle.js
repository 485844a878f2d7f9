// Bundles the workspace and its libraries into dist/, which is all that the published package needs
// besides PostgreSQL. So users run the versions that were tested, and a start reads few files.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import { describeLibraries } from './libraries.js';
import { root, run } from './run.js';

/** Folders that the code finds at `../<name>/`, both from its source and from dist/lib. */
const assets = [
  ['migrations', 'packages/store'],
  ['proto', 'packages/cluster'],
  ['proto', 'packages/cluster/node_modules/grpc-health-check'],
];

/** What CommonJS libraries expect. The health service looks for `${__dirname}/../../proto`. */
const commonJsGlobals = `import { createRequire as requireFrom } from 'node:module';
const require = requireFrom(import.meta.url), __dirname = import.meta.dirname + '/src';`;

export async function bundle() {
  generateControlTypes();
  fs.rmSync(join(root, 'dist'), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: {
      cli: 'packages/cli/src/index.ts',
      client: 'packages/client/src/index.ts',
      'encrypt-thread': 'packages/outbound/src/web-push/encrypt-thread.ts',
      // For the chart's scripts/make-secrets.js.
      'local-ca': 'packages/certificates/src/local-ca.ts',
    },
    outdir: 'dist/lib',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    banner: { js: commonJsGlobals },
    metafile: true,
    logLevel: 'warning',
  });
  for (const [name, owner] of assets) {
    fs.cpSync(join(root, owner, name), join(root, 'dist', name), { recursive: true });
  }
  describeLibraries(Object.keys(metafile.inputs));
  await Promise.all([bundleConsolePage(), bundleBrowserKit()]);
  emitTypes('packages/client/src', 'dist/types');
  emitTypes('packages/browser/src/page', 'dist/types/browser');
  emitTypes('packages/browser/src/worker', 'dist/types/worker');
}

/** What the browser is sent. The server finds it at `../console/` from dist/lib. */
function bundleConsolePage() {
  return build({
    absWorkingDir: join(root, 'packages/console/src/page'),
    entryPoints: ['index.html', 'main.ts', 'style.css', 'icon.svg'],
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: join(root, 'dist/console'),
    bundle: true,
    format: 'esm',
    target: 'es2022',
    logLevel: 'warning',
  });
}

/** Exported by the package, and served by notify, which finds it at `../browser/` from dist/lib. */
function bundleBrowserKit() {
  const common = {
    absWorkingDir: join(root, 'packages/browser/src'),
    outdir: join(root, 'dist/browser'),
    bundle: true,
    minify: true,
    target: ['es2022', 'safari16'],
    logLevel: 'warning',
  };
  const linkFiles = ['index.html', 'main.ts', 'style.css', 'icon-192.png', 'icon-512.png'];
  return Promise.all([
    build({ ...common, entryPoints: { browser: 'page/index.ts' }, format: 'esm' }),
    // A plain script, so that both `importScripts` and `import` can load it.
    build({ ...common, entryPoints: { worker: 'worker/index.ts' }, format: 'iife' }),
    build({
      ...common,
      entryPoints: linkFiles.map((name) => `link/${name}`),
      outbase: '.',
      loader: { '.html': 'copy', '.png': 'copy' },
      format: 'esm',
    }),
  ]);
}

/** Declares a folder's index and what its types reach, file by file, with no type check. */
function emitTypes(source, target) {
  fs.mkdirSync(join(root, target));
  const names = new Set(['index']);
  for (const name of names) {
    const fileName = join(root, source, `${name}.ts`);
    const { outputText, diagnostics } = ts.transpileDeclaration(fs.readFileSync(fileName, 'utf8'), {
      fileName,
    });
    for (const { messageText } of diagnostics) {
      throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
    }
    for (const imported of ts.preProcessFile(outputText).importedFiles) {
      const sibling = /^\.\/([\w-]+)\.ts$/.exec(imported.fileName)?.[1];
      if (!sibling) throw new Error(`The public types of ${fileName} need ${imported.fileName}`);
      names.add(sibling);
    }
    const text = outputText.replace(/(from '\.\/[\w-]+)\.ts'/g, "$1.js'");
    fs.writeFileSync(join(root, target, `${name}.d.ts`), text);
  }
}

function generateControlTypes() {
  const folder = 'packages/cluster/src/generated';
  fs.rmSync(join(root, folder), { recursive: true, force: true });
  run(process.execPath, [
    'packages/cluster/node_modules/@grpc/proto-loader/build/bin/proto-loader-gen-types.js',
    '--longs=Number',
    '--defaults',
    '--grpcLib=@grpc/grpc-js',
    '--importFileExtension=.ts',
    `--outDir=${folder}`,
    'packages/cluster/proto/control.proto',
  ]);
}
