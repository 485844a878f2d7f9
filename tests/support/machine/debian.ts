import * as fs from 'node:fs';
import { join } from 'node:path';
import { defaultCache } from '../../../scripts/conda-programs.js';
import { must } from '../child.ts';

/** Debian's smallest system with these packages, which is kept beside the tests' other programs. */
export async function debianWith(...packages) {
  const folder = join(defaultCache, ['bookworm', ...packages].join('-'));
  if (fs.existsSync(folder)) return folder;
  const draft = fs.mkdtempSync(`${folder}.`);
  try {
    const include = packages.length > 0 ? [`--include=${packages.join()}`] : [];
    await must('debootstrap', ['--variant=minbase', ...include, 'bookworm', draft]);
    await must('sh', ['-c', 'chmod 755 "$0" && rm "$0"/var/cache/apt/archives/*.deb', draft]);
    // Another test may have been quicker.
    if (!fs.existsSync(folder)) fs.renameSync(draft, folder);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
