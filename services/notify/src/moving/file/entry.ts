/** Where a row is in its file. */
export interface Place {
  line: number;
  /** Counted from 1, in a JSON document, where many rows can share a line. */
  item?: number;
}

/** A subscription as a file has it. Whether it is valid is for the service to say. */
export interface Subscriber {
  user: string;
  endpoint: string;
  p256dh: string;
  auth: string;
}

export type Entry = Place & ({ subscriber: Subscriber } | { fault: string });

export interface ReadOptions {
  /** The column or member that has the user's id, where its name is not a usual one. */
  userColumn?: string | undefined;
  /** Told once of each thing that was assumed of the file. */
  note: (text: string) => void;
}

/** A fault of the file, past which nothing can be read. */
export class UnreadableFile extends Error {}

/** Far more than any row has. It bounds the memory that a missing quote or bracket can take. */
export const longestRow = 1024 * 1024;
