import { isJsonObject } from '@belfry/protocol';
import { Tokenizer, TokenParser, TokenType, type ParsedElementInfo } from '@streamparser/json';
import type { Columns } from './columns.ts';
import { longestRow, UnreadableFile, type Entry, type Place } from './entry.ts';
import { entriesOf, parseJson, withoutFraction } from './row.ts';

/** Each line stands alone, so one that is broken costs no other. */
export async function* readJsonLines(
  text: AsyncIterable<string>,
  columns: Columns,
): AsyncGenerator<Entry[]> {
  let line = 0;
  function read(text: string): Entry[] {
    line += 1;
    if (!text.trim()) return [];
    const value = parseJson(text.replace(/,\s*$/, ''));
    if (value === undefined) return [{ line, fault: 'It is not valid JSON.' }];
    return entriesOfValue({ line }, value, columns);
  }
  let rest = '';
  for await (const chunk of text) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    yield lines.flatMap(read);
    if (rest.length > longestRow) throw tooLong(line + 1);
  }
  yield read(rest);
}

/** Reads a list, an object around a list, or objects one after another, a row at a time. */
export async function* readJsonDocument(
  text: AsyncIterable<string>,
  columns: Columns,
): AsyncGenerator<Entry[]> {
  const document = new JsonDocument(columns);
  for await (const chunk of text) yield* document.take(() => document.write(chunk));
  yield* document.take(() => document.end());
}

function entriesOfValue(place: Place, value: unknown, columns: Columns): Entry[] {
  if (isJsonObject(value)) return entriesOf(place, Object.entries(value), columns);
  return [{ ...place, fault: 'It is not a JSON object.' }];
}

function tooLong(line: number): UnreadableFile {
  return new UnreadableFile(
    `The row at line ${line} is over 1 MiB. Give a list of objects, each with a user id and a subscription.`,
  );
}

/** Keeps the digits of the last number, which a double would round. */
class DigitTokenizer extends Tokenizer {
  digits = '';

  protected override parseNumber(digits: string): number {
    this.digits = withoutFraction(digits);
    return 0;
  }
}

class JsonDocument {
  readonly #columns: Columns;
  readonly #tokenizer = new DigitTokenizer();
  readonly #parser = new TokenParser({ separator: '' });
  /** The line at which each open object or list began. */
  readonly #starts: number[] = [];
  /** Objects whose list of rows has been read, and that are no rows themselves. */
  readonly #wrappers = new WeakSet<object>();
  #entries: Entry[] = [];
  #line = 1;
  #startOfValue = 1;
  #items = 0;
  #sinceRow = 0;

  constructor(columns: Columns) {
    this.#columns = columns;
    this.#tokenizer.onToken = ({ token, value }) => {
      const opens = token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET;
      const closes = token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET;
      if (opens) this.#starts.push(this.#line);
      this.#startOfValue = (closes && this.#starts.pop()) || this.#line;
      const isNumber = token === TokenType.NUMBER;
      this.#parser.write({ token, value: isNumber ? this.#tokenizer.digits : value });
    };
    this.#parser.onValue = (element) => this.#onValue(element);
  }

  /** Yields the rows that a step has read, also when it then fails. */
  *take(step: () => void): Generator<Entry[]> {
    try {
      step();
    } finally {
      yield this.#entries;
      this.#entries = [];
    }
  }

  write(chunk: string): void {
    this.#sinceRow += chunk.length;
    for (const piece of chunk.split(/(?<=\n)/)) {
      try {
        this.#tokenizer.write(piece);
      } catch (cause) {
        const after = this.#items > 0 ? `, after item ${this.#items}` : '';
        throw new UnreadableFile(`The JSON is not valid at line ${this.#line}${after}.`, { cause });
      }
      if (piece.endsWith('\n')) this.#line += 1;
    }
    if (this.#sinceRow > longestRow) throw tooLong(this.#starts.at(-1) ?? this.#line);
  }

  end(): void {
    this.write(' ');
    if (this.#starts.length > 0) {
      throw new UnreadableFile(`The JSON is cut short at line ${this.#line}.`);
    }
    try {
      this.#tokenizer.end();
    } catch (cause) {
      throw new UnreadableFile(`The JSON is not valid at line ${this.#line}.`, { cause });
    }
  }

  #onValue({ value, parent, stack }: ParsedElementInfo): void {
    if (stack.length === 0) {
      if (!Array.isArray(value)) this.#read(value);
      return;
    }
    if (!Array.isArray(parent)) return;
    const owner = stack.at(-1)?.value;
    if (stack.length > 1) {
      if (!isJsonObject(value) || !isJsonObject(owner)) return;
      const isTable = stack.length === 3 && owner.type === 'table';
      if (!isTable && (stack.length > 2 || this.#hasOwnRow(owner))) return;
      this.#wrappers.add(owner);
    }
    parent.pop();
    this.#read(value);
  }

  #read(value: unknown): void {
    this.#sinceRow = 0;
    if (isJsonObject(value) && !this.#hasOwnRow(value)) {
      // phpMyAdmin puts an item about itself, and one about the database, before each table.
      const isPreface = value.type === 'header' || value.type === 'database';
      if (isPreface || this.#wrappers.has(value)) return;
    }
    this.#items += 1;
    const place = { line: this.#startOfValue, item: this.#items };
    this.#entries.push(...entriesOfValue(place, value, this.#columns));
  }

  #hasOwnRow(value: Record<string, unknown>): boolean {
    return Object.entries(value).some(
      ([name, member]) => !Array.isArray(member) && this.#columns.roleOf(name) !== undefined,
    );
  }
}
