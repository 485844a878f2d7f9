let end: Promise<void> | undefined;

/**
 * Waits for the end of this turn of the event loop, with all who do the same. They then go through
 * their steps side by side, and each step's code is fetched into the processor's caches once, not
 * again after every read from a socket.
 */
export function endOfTurn(): Promise<void> {
  return (end ??= new Promise((resolve) => {
    setImmediate(() => {
      end = undefined;
      resolve();
    });
  }));
}

const now = Promise.resolve();

/**
 * Puts a write off until the rest of its batch has been prepared. Each system call empties the
 * processor's caches, and so slows the code that runs between two of them.
 */
export function afterBatch(write: () => void): void {
  void now.then(write);
}
