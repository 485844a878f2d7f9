/** A queue in which clients take turns. Each client's own entries keep their order. */
export class Lanes<Entry> {
  /** The lane whose turn is next comes first. Those before its `head` have been taken. */
  readonly #lanes = new Map<string, { entries: (Entry | undefined)[]; head: number }>();
  #size = 0;

  get size(): number {
    return this.#size;
  }

  lengthOf(client: string): number {
    const lane = this.#lanes.get(client);
    return lane ? lane.entries.length - lane.head : 0;
  }

  add(client: string, entry: Entry): void {
    const lane = this.#lanes.get(client);
    if (lane) lane.entries.push(entry);
    else this.#lanes.set(client, { entries: [entry], head: 0 });
    this.#size++;
  }

  /** Hands entries to `take`, until there is none or it returns false to say that it has enough. */
  drain(take: (entry: Entry) => boolean): void {
    // A lane that is put back at the end comes round again in this same loop.
    for (const [client, lane] of this.#lanes) {
      let wantsMore: boolean;
      do {
        this.#size--;
        const entry = lane.entries[lane.head] as Entry;
        // Or it would keep its answer, a whole page perhaps, until the lane is cut.
        lane.entries[lane.head++] = undefined;
        wantsMore = take(entry);
      } while (wantsMore && this.#lanes.size === 1 && this.#size > 0);
      this.#lanes.delete(client);
      if (2 * lane.head > lane.entries.length)
        [lane.entries, lane.head] = [lane.entries.slice(lane.head), 0];
      if (lane.entries.length > 0) this.#lanes.set(client, lane);
      if (!wantsMore) return;
    }
  }
}
