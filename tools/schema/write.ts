// npm run schema
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { releaseAll } from '../../tests/support/scratch.ts';
import { migratedPostgres, objectsIn } from './catalog.ts';
import { schemaFiles, schemaFolder } from './files.ts';

try {
  const files = schemaFiles(await objectsIn((await migratedPostgres()).url));
  rmSync(schemaFolder, { recursive: true, force: true });
  mkdirSync(schemaFolder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(schemaFolder, name), text);
} finally {
  await releaseAll();
}
