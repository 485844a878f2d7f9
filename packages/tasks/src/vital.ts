/** A loop that a node cannot do without has ended, or hangs. */
export class LostLoop extends Error {}

/** For a loop that catches what it expects. Anything else is thrown to the process, which ends over it. */
export function vital<Result>(name: string, loop: Promise<Result>): void {
  loop.catch((cause: unknown) => lose(name, cause));
}

export function lose(name: string, cause: unknown): void {
  setImmediate(() => {
    throw new LostLoop(`The loop of ${name} is lost`, { cause });
  });
}
