import { format, resolveConfig } from 'prettier';
import { adminSchema } from '../../packages/cli/src/admin/schema.ts';
import { benchSchema } from '../../packages/cli/src/bench.ts';
import { referenceRows } from '../../packages/settings/src/describe.ts';
import { settingGroups } from '../../packages/settings/src/schema.ts';
import { root } from '../support/belfry/command.ts';

export const settingsPagePath = `${root}docs/reference/settings.md`;

const introduction = `# Settings

Each setting is a flag and a variable; the flag wins. A secret can also be read from the file that
its variable with \`_FILE\` names. A list is comma-separated, or its flag is repeated. A bad value stops
the start with a line that names it, and an unknown \`BELFRY_\` variable gets a warning.

An empty variable counts as not set, with a warning if it would have closed something to strangers. A switch also takes a
value, as in \`--invite-only=false\`. Quotation marks around a value, a \`~\` at the start of a path and a byte-order mark
before a name are read as a shell and an editor would. But a path that exists as it is written is used so, with a warning.

The state folder is \`$XDG_STATE_HOME/belfry\` or \`~/.local/state/belfry\` on Linux, and
\`~/Library/Application Support/belfry\` on macOS. A port of 0 lets the system choose.

\`belfry migrate\`, \`export\` and \`import\` take \`--database-url\`, \`--data-dir\` and \`--postgres-dir\`. \`listen\` and \`send\`
are on [the client's page](client.md).`;

function tableOf(schema) {
  const rows = [
    ['Flag', 'Variable', 'Default', 'Meaning'],
    Array(4).fill('---'),
    ...referenceRows(schema),
  ];
  return rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** The page, from the same schemas that parse the settings. */
export async function settingsPage() {
  const parts = [
    introduction,
    '## `belfry serve`',
    ...Object.entries(settingGroups).flatMap(([group, schema]) => [
      `### ${group}`,
      tableOf(schema),
    ]),
    ...['## `belfry admin`', tableOf(adminSchema), '## `belfry bench`', tableOf(benchSchema)],
  ];
  return format(parts.join('\n\n'), {
    ...(await resolveConfig(settingsPagePath)),
    parser: 'markdown',
  });
}
