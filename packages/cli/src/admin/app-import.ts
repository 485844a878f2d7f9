import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import type { ReceivedResponse } from '@belfry/cluster';
import type { Entry, Place } from '@belfry/notify/subscriber-file';
import { reasonOf } from '@belfry/protocol';
import { UsageError } from '@belfry/settings';
import { endProgress, showProgress } from '../progress.ts';
import type { Call } from './ask.ts';
import { counted, warningLine } from './format.ts';

export interface ImportFlags {
  dryRun?: true;
  userColumn?: string;
  json?: true;
}

/** Each row is counted as one of added, known, moved and refused. */
interface Imported {
  dryRun: boolean;
  rows: number;
  added: number;
  known: number;
  moved: number;
  refused: number;
  displaced: number;
  /** The first of them. All are printed as they are found. */
  remarks: Remark[];
  warnings: string[];
}

type Outcome = 'added' | 'known' | 'moved' | 'refused';
type Remark = Place & { kind: 'refused' | 'moved' | 'displaced'; cause: string };
type RowResult = ReceivedResponse<'ImportSubscriptions'>['results'][number];

/** A batch keeps a node from its other work only briefly, and fits a gRPC message. */
const batchLimits = { rows: 500, characters: 500_000 };
const remarksKept = 1_000;
const movedCause = "Imported. The endpoint was another user's, who no longer has it.";
const displacedCause =
  'Imported. The user is at the limit, and loses the longest unseen subscription.';

/** Streams a file to a node. The exit code becomes 1 if a row is refused. */
export async function importFile(
  call: Call,
  name: string,
  file: string,
  flags: ImportFlags,
): Promise<Imported> {
  const { readSubscribers } = await import('@belfry/notify/subscriber-file');
  const report = new Report(flags);
  async function store(batch: Entry[]): Promise<void> {
    const rows = batch.flatMap((entry) => ('subscriber' in entry ? entry.subscriber : []));
    const { results } = await call('ImportSubscriptions', { name, rows, dryRun: flags.dryRun });
    for (const entry of batch) {
      const result =
        'fault' in entry
          ? { outcome: 'refused', cause: entry.fault, displaces: false }
          : results.shift();
      if (!result) throw new Error('The node did not answer for every row.');
      report.add(entry, result);
    }
    await report.flush();
  }

  const input = await open(file);
  const note = (text: string): void => void report.imported.warnings.push(text);
  try {
    const entries = readSubscribers(input, { userColumn: flags.userColumn, note });
    for await (const batch of batchesOf(entries)) await store(batch);
  } catch (cause) {
    throw report.stoppedBy(cause);
  } finally {
    input.destroy();
    endProgress();
  }
  if (report.imported.refused > 0) process.exitCode = 1;
  return report.imported;
}

async function open(file: string): Promise<Readable> {
  if (file === '-' && process.stdin.isTTY) throw new UsageError('Name a file to import.');
  if (file === '-') return process.stdin;
  const input = createReadStream(file);
  await once(input, 'readable').catch((cause: unknown) => {
    throw new UsageError(`Cannot read ${file}: ${reasonOf(cause)}`, { cause });
  });
  return input;
}

/** The rows before a fault of the file are yielded before it is thrown. */
async function* batchesOf(groups: AsyncIterable<Entry[]>): AsyncGenerator<Entry[]> {
  let [batch, characters]: [Entry[], number] = [[], 0];
  try {
    for await (const entries of groups) {
      for (const entry of entries) {
        batch.push(entry);
        if ('subscriber' in entry) characters += Object.values(entry.subscriber).join().length;
        if (batch.length < batchLimits.rows && characters < batchLimits.characters) continue;
        yield batch;
        [batch, characters] = [[], 0];
      }
    }
  } catch (error) {
    if (batch.length > 0) yield batch;
    throw error;
  }
  if (batch.length > 0) yield batch;
}

class Report {
  readonly imported: Imported;
  /** With --json, standard output has one document and nothing else. */
  readonly #output: NodeJS.WriteStream;
  #lines = '';
  #last: Place | undefined;
  #shownAt = performance.now();

  constructor({ dryRun, json }: ImportFlags) {
    const counts = { rows: 0, added: 0, known: 0, moved: 0, refused: 0, displaced: 0 };
    this.imported = { dryRun: dryRun ?? false, ...counts, remarks: [], warnings: [] };
    this.#output = json ? process.stderr : process.stdout;
  }

  add({ line, item }: Place, { outcome, cause, displaces }: RowResult): void {
    const place = (this.#last = { line, item });
    this.imported.rows += 1;
    this.imported[outcome as Outcome] += 1;
    if (outcome === 'refused') this.#remark({ ...place, kind: outcome, cause });
    if (outcome === 'moved') this.#remark({ ...place, kind: outcome, cause: movedCause });
    if (!displaces) return;
    this.imported.displaced += 1;
    this.#remark({ ...place, kind: 'displaced', cause: displacedCause });
  }

  /** Waits for a slow reader, so that the remarks do not pile up in memory. */
  async flush(): Promise<void> {
    if (this.#lines) {
      endProgress();
      if (!this.#output.write(this.#lines)) await once(this.#output, 'drain');
      this.#lines = '';
    }
    if (performance.now() - this.#shownAt < (process.stderr.isTTY ? 200 : 5_000)) return;
    this.#shownAt = performance.now();
    showProgress(`${this.imported.rows} rows so far, ${this.imported.refused} of them refused`);
  }

  stoppedBy(cause: unknown): unknown {
    if (!this.#last) return cause;
    const reached = `It stopped after line ${placeOf(this.#last)}, and can be run again.`;
    return new Error(`${reasonOf(cause)} ${reached} ${formatImported(this.imported)}`, { cause });
  }

  #remark(remark: Remark): void {
    if (this.imported.remarks.length < remarksKept) this.imported.remarks.push(remark);
    this.#lines += `Line ${placeOf(remark)}: ${remark.cause}\n`;
  }
}

function placeOf({ line, item }: Place): string {
  return item === undefined ? `${line}` : `${line}, item ${item}`;
}

export function formatImported(imported: Imported): string {
  const { dryRun, rows, added, known, moved, refused, displaced, warnings } = imported;
  const parts = [`${added} new`, `${known} known already`];
  if (moved > 0) parts.push(`${moved} moved from another user`);
  return [
    `${dryRun ? 'Checked' : 'Read'} ${counted(rows, 'row')}: ${parts.join(', ')}, ${refused} refused.`,
    ...(displaced > 0 ? [`${counted(displaced, 'older subscription')} had to make room.`] : []),
    ...(dryRun ? ['This was a dry run, and nothing was stored.'] : []),
    ...warnings.map(warningLine),
  ].join('\n');
}
