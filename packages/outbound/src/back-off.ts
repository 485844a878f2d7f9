/** The other side's rules for the next attempt. */
export interface Wait {
  /** It has asked for no attempt before this. */
  afterSeconds?: number;
  /** Where it wants the back-off to begin, if not at a second. */
  firstSeconds?: number;
  /** Where it wants the back-off to stop growing. */
  mostSeconds?: number;
}

/**
 * The seconds to wait after this many failures in a row. It doubles up to `longest`, and is never
 * less than the other side asked. The random part only adds.
 */
export function retryDelay(failures: number, wait: Wait = {}, longest = 3_600): number {
  const { afterSeconds = 0, firstSeconds = 1, mostSeconds = longest } = wait;
  const backOff = Math.max(firstSeconds, Math.min(firstSeconds * 2 ** (failures - 1), mostSeconds));
  return Math.max(backOff, afterSeconds) + (backOff * Math.random()) / 4;
}
