import { setTimeout as sleep } from 'node:timers/promises';

/** Asks until the answer is truthy, and returns it. The limit only ends a test that has failed. */
export async function until(condition, what = String(condition), limitMs = 30_000) {
  const began = performance.now();
  for (;;) {
    const askedAt = performance.now();
    const answer = await condition();
    if (answer) return answer;
    const now = performance.now();
    if (now - began > limitMs) throw new Error(`Gave up waiting for ${what}`);
    // A long wait asks less often, and so does one whose question is costly.
    await sleep(Math.min(5 + (now - began) / 10, Math.max(60, 8 * (now - askedAt)), 300));
  }
}

/** Waits until a figure is above 0, and the same as `everyMs` before. */
export async function untilSteady(read, what, { everyMs = 750, limitMs = undefined } = {}) {
  let figure = await read();
  const isSteady = async () => {
    const earlier = figure;
    await sleep(everyMs);
    return (figure = await read()) === earlier && figure > 0;
  };
  await until(isSteady, what, limitMs);
}

/** Runs `work` for 0 to count - 1, with at most `width` at once. Results are in that order. */
export async function inParallel(count, width, work) {
  const results = new Array(count);
  let next = 0;
  const lane = async () => {
    for (let index = next++; index < count; index = next++) results[index] = await work(index);
  };
  await Promise.all(Array.from({ length: width }, lane));
  return results;
}
