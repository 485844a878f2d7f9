import { CsvError, parse } from 'csv-parse';
import type { Columns } from './columns.ts';
import { longestRow, UnreadableFile, type Entry } from './entry.ts';
import { entriesOf, parseJson, withoutFraction, type Cell } from './row.ts';
import { headerOf, type Header } from './table-header.ts';

/** How databases and spreadsheets write that a cell has no value. */
const nothing = /^(?:NULL|null|\\N|\(null\)|\[NULL\]|<null>|#N\/A)$/;
/** The rule under the header, and the count at the end, that psql and sqlcmd print. */
const decoration = /^(?:[-+]*|\(\d+ rows?(?: affected)?\))$/;

/** Reads CSV with any of the usual delimiters. `head` is the first part of `text`. */
export async function* readTable(
  head: string,
  text: AsyncIterable<string>,
  columns: Columns,
): AsyncGenerator<Entry[]> {
  const header = headerOf(head, columns);
  let entries: Entry[] = [];
  let line = header.line + 1;
  const parser = parse({
    delimiter: header.delimiter,
    record_delimiter: '\n',
    // MySQL writes a quote inside quotes as \", which shows where a cell holds JSON.
    escape: /(?<!")"\{\\"\w/.test(head) ? '\\' : '"',
    ltrim: true,
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: longestRow,
    on_record: (cells: string[], { lines }) => {
      const last = header.line + lines;
      entries.push(...entriesOfRecord(cells, line, last, header, columns));
      line = last + 1;
      return null;
    },
  });
  // Each failure also reaches the callback of the write that met it.
  parser.on('error', () => undefined).resume();

  async function* step(write: (done: (error?: unknown) => void) => void): AsyncGenerator<Entry[]> {
    const cause = await new Promise<unknown>(write);
    yield entries;
    entries = [];
    if (cause instanceof CsvError) {
      const message = `The row at line ${line} has a quote that is not closed, or is over 1 MiB.`;
      throw new UnreadableFile(message, { cause });
    }
    if (cause instanceof Error) throw cause;
  }
  for await (const chunk of afterLine(header.line, text)) {
    yield* step((done) => parser.write(chunk, done));
  }
  yield* step((done) => parser.end(done));
}

async function* afterLine(line: number, text: AsyncIterable<string>): AsyncGenerator<string> {
  let left = line;
  for await (let chunk of text) {
    for (; left > 0 && chunk.includes('\n'); left--) chunk = chunk.slice(chunk.indexOf('\n') + 1);
    if (left === 0) yield chunk;
  }
}

function entriesOfRecord(
  record: string[],
  line: number,
  lastLine: number,
  { names, delimiter }: Header,
  columns: Columns,
): Entry[] {
  const cells = record.map(valueOf);
  const repeatsHeader = names.every((name, index) => name === cells[index]);
  if (repeatsHeader || cells.every((cell) => decoration.test(cell))) return [];
  if (lastLine > line && cells.some((cell) => holdsRows(cell, delimiter))) {
    const fault = `A quote is not closed, so lines ${line} to ${lastLine} were read as one row.`;
    return [{ line, fault }];
  }
  if (cells.slice(names.length).some(Boolean)) {
    const fault = `It has ${cells.length} cells, and the header has ${names.length}. Put quotes around a cell that holds the delimiter.`;
    return [{ line, fault }];
  }
  const named = names.map((name, index): Cell => [name, cells[index] ?? '']);
  return entriesOf({ line }, named, columns);
}

/** Exports of fixed width pad with spaces or NULs. `="007"` keeps a spreadsheet from seeing a number. */
function valueOf(cell: string): string {
  const text = cell
    .replaceAll('\0', '')
    .trim()
    .replace(/^="(.*)"$/, '$1');
  return nothing.test(text) ? '' : withoutFraction(text);
}

/** A stray quote makes one cell of all that lies between it and the next. */
function holdsRows(cell: string, delimiter: string): boolean {
  if (!cell.includes('\n') || parseJson(cell) !== undefined) return false;
  return cell.split('\n').some((text) => text.includes(delimiter) && /https?:\\*\//i.test(text));
}
