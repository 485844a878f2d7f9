import { isUtf8 } from 'node:buffer';
import { longestRow, UnreadableFile, type ReadOptions } from './entry.ts';

const archives: readonly [start: string, kind: string][] = [
  ['PK\x03\x04', 'a workbook or a ZIP archive. Save it as CSV, or unpack it'],
  ['\xd0\xcf\x11\xe0', 'a workbook. Save it as CSV'],
  ['\x1f\x8b', 'compressed. Unpack it, or pipe it through gunzip and give "-" as the file'],
  ['SQLite format', 'a database. Export the table as CSV or JSON'],
  ['PGDMP', 'a dump of a database. Export the table as CSV or JSON'],
];

/** The first part of a stream, and the whole stream again. */
export async function peek<Chunk extends { length: number }>(
  stream: AsyncIterable<Chunk>,
  length: number,
): Promise<[head: Chunk[], whole: AsyncIterable<Chunk>]> {
  const iterator = stream[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  for (let taken = 0; taken < length;) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    taken += next.value.length;
  }
  async function* whole(): AsyncGenerator<Chunk> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, whole()];
}

/** The text of a file, whichever encoding and line ends it has, with "\n" for each line end. */
export async function* textOf(
  input: AsyncIterable<Buffer>,
  { note }: ReadOptions,
): AsyncGenerator<string> {
  const [head, bytes] = await peek(input, 16);
  const start = Buffer.concat(head).toString('latin1', 0, 16);
  const [, kind] = archives.find(([magic]) => start.startsWith(magic)) ?? [];
  if (kind) throw new UnreadableFile(`The file is ${kind}.`);
  const encoding = wideEncodingOf(start);
  let afterReturn = false;
  for await (const text of encoding ? decodeWide(bytes, encoding) : decodeNarrow(bytes, note)) {
    if (!text) continue;
    const fresh: string = afterReturn ? text.replace(/^\n/, '') : text;
    afterReturn = text.endsWith('\r');
    // Files that were joined have a byte-order mark at each joint.
    yield fresh.replace(/\r\n?/g, '\n').replaceAll('\ufeff', '');
  }
}

function wideEncodingOf(start: string): string | undefined {
  if (start.startsWith('\xff\xfe') || /^[^\0]\0[^\0]\0/.test(start)) return 'utf-16le';
  if (start.startsWith('\xfe\xff') || /^\0[^\0]\0[^\0]/.test(start)) return 'utf-16be';
  return undefined;
}

async function* decodeWide(bytes: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

/**
 * UTF-8, or else the code page in which Excel saves "CSV" in the West. That is decided for each run
 * of bytes outside ASCII, so that one damaged cell changes no other.
 */
async function* decodeNarrow(
  bytes: AsyncIterable<Buffer>,
  note: ReadOptions['note'],
): AsyncGenerator<string> {
  let western: InstanceType<typeof TextDecoder> | undefined;
  function decodeRun(run: Buffer): string {
    if (isUtf8(run)) return run.toString();
    if (!western) {
      note(
        'The file is not all UTF-8, and the rest is read as Windows-1252. If its user ids have letters of other alphabets, save it as UTF-8 and import it again.',
      );
    }
    western ??= new TextDecoder('windows-1252');
    // Without `stream`, some releases of Node read this code page as Latin-1.
    return western.decode(run, { stream: true });
  }
  const decode = (whole: Buffer): string =>
    isUtf8(whole)
      ? whole.toString()
      : whole
          .toString('latin1')
          .replace(/[\x80-\xff]+/g, (run) => decodeRun(Buffer.from(run, 'latin1')));

  let rest = Buffer.alloc(0);
  for await (const chunk of bytes) {
    const joined = Buffer.concat([rest, chunk]);
    const end = joined.findLastIndex((byte) => byte < 0x80) + 1;
    rest = joined.subarray(end);
    if (rest.length > longestRow) throw new UnreadableFile('The file is not text.');
    yield decode(joined.subarray(0, end));
  }
  yield decode(rest);
}
