import { quoted } from '@belfry/protocol';
import { CsvError, parse } from 'csv-parse/sync';
import type { Columns } from './columns.ts';
import { UnreadableFile } from './entry.ts';

export interface Header {
  line: number;
  delimiter: string;
  names: string[];
}

const delimiters = [',', ';', '\t', '|'];
const linesSearched = 50;

/** Finds the line that names the columns, which may have a title or Excel's "sep=" above it. */
export function headerOf(head: string, columns: Columns): Header {
  const lines = head.split('\n', linesSearched);
  const firstRow = lines.findIndex((text) => /https?:\\*\/.*[\w+/-]{22}/i.test(text));
  const candidates = lines.slice(0, firstRow < 0 ? undefined : firstRow).flatMap((text, index) =>
    delimiters.map((delimiter) => ({
      line: index + 1,
      delimiter,
      names: cellsOf(text, delimiter),
    })),
  );
  const rolesOf = ({ names }: Header): string[] =>
    names.flatMap((one) => columns.roleOf(one) ?? []);
  const [header] = candidates.sort(
    (a, b) => rolesOf(b).length - rolesOf(a).length || b.names.length - a.names.length,
  );
  if (!header || rolesOf(header).length === 0) {
    throw new UnreadableFile(
      'The file is not JSON, and has no line that names its columns. Begin it with one such as: user,endpoint,p256dh,auth',
    );
  }
  if (!rolesOf(header).includes('user')) {
    const names = header.names.map(quoted).join(', ');
    throw new UnreadableFile(
      `Which column has the user's id? Line ${header.line} names ${names}. Call it "user", or name it with --user-column.`,
    );
  }
  const roles = new Set(rolesOf(header));
  // Any other column may hold the subscription, or its keys, as JSON.
  const hasOthers = roles.has('subscription') || header.names.length > roles.size;
  const lacking = ['endpoint', 'p256dh', 'auth'].filter((role) => !roles.has(role));
  if (lacking.length > 0 && !hasOthers) {
    throw new UnreadableFile(`Line ${header.line} names no column for ${lacking.join(', ')}.`);
  }
  return header;
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    const [cells = []] = parse(line, { delimiter, relax_quotes: true, ltrim: true });
    return cells.map((cell) => cell.trim());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return []; // A title may have a quote that is never closed.
  }
}
