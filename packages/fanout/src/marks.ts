import type { Identity } from '@belfry/outbound';
import type { Batcher, Database } from '@belfry/store';
import {
  correctMark,
  markCensusBatcher,
  markSearchBatcher,
  moveMarks,
  recordMarks,
  sweepMarks,
} from './sql/collection-marks.ts';
import type { MarkedTopic, MarkSearch } from './sql/collection-marks.ts';

/** What a collection shows under each of its paths, and no other collection does. */
export interface Mark {
  /** Absent if there is no such thing, or not yet. */
  text?: string;
  /** Whether a write changes it. */
  moves: boolean;
}

/** The topics that a path is connected with. */
export interface Kin {
  /** The ids of the others that are the same collection. */
  sharers: string[];
  /** The ids of those whose rows a write at the path affects. */
  moving: string[];
}

/** Which topics are one collection. Marks are stored as keyed hashes, and topics by their ids. */
export class Marks {
  readonly #database: Database;
  readonly #identity: Identity;
  readonly #census: Batcher<undefined, boolean>;
  readonly #searches: Batcher<MarkSearch, MarkedTopic[]>;
  #sweptTo: string | undefined;

  constructor(database: Database, identity: Identity) {
    this.#database = database;
    this.#identity = identity;
    this.#census = markCensusBatcher(database);
    this.#searches = markSearchBatcher(database);
  }

  inUse(): Promise<boolean> {
    return this.#census.add(undefined);
  }

  /** With each subscription and renewal, so that no connection outlasts a check of access. */
  record(marks: ReadonlyMap<string, Mark>): Promise<void> {
    const rows = [...marks].map(([topicId, mark]) => ({
      topicId,
      mark: this.#hashOf(mark),
      moves: mark.moves,
    }));
    return recordMarks(this.#database, rows);
  }

  /** The topic's row, if its mark is one that can fall behind. */
  async movingRowOf(topicId: string): Promise<MarkedTopic | undefined> {
    const rows = await this.#searches.add({ topicId, mark: null });
    return rows.find((row) => row.topicId === topicId && row.moves);
  }

  /** `seen` is what the topic's own path has shown since `row` was read. */
  async correct(row: MarkedTopic, seen: Mark): Promise<void> {
    const mark = this.#hashOf(seen);
    if (mark !== row.mark) await correctMark(this.#database, row, mark);
  }

  /** `before` is what the path showed before a write, if the server said. */
  async kinOf(topicId: string, before: Mark | undefined): Promise<Kin> {
    const mark = before ? this.#hashOf(before) : null;
    const rows = await this.#searches.add({ topicId, mark });
    // A path that is now empty, or gone, is no longer the collection that it once wrote to.
    const mayBeAsItWas = !before || isToken(before);
    const sharers = rows.filter(
      (row) => row.topicId !== topicId && (mayBeAsItWas || (mark !== null && row.mark === mark)),
    );
    return {
      sharers: sharers.map((row) => row.topicId),
      moving: before ? rows.filter((row) => row.moves).map((row) => row.topicId) : [],
    };
  }

  async follow(topicId: string, { moving }: Kin, before: Mark, after: Mark): Promise<void> {
    if (moving.length === 0) return;
    const writer = { topicId, mark: this.#hashOf(after) };
    await moveMarks(this.#database, moving, writer, isToken(before) && isToken(after));
  }

  /** Goes one page further, round and round, and removes the marks of topics without subscribers. */
  async sweep(): Promise<void> {
    this.#sweptTo = await sweepMarks(this.#database, this.#sweptTo);
  }

  #hashOf({ text }: Mark): string | null {
    return text === undefined ? null : this.#identity.idOf('mark', text);
  }
}

function isToken({ text, moves }: Mark): boolean {
  return moves && text !== undefined;
}
