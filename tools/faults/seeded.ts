/** The seed of a run's choices. */
export const seed = Number(process.env.SEED ?? 8030);

/** A linear congruential generator: enough to repeat a run's choices. */
export function seeded(start) {
  let state = start >>> 0;
  const next = () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
  // The first few numbers of neighbouring seeds are nearly the same.
  for (let skipped = 0; skipped < 4; skipped++) next();
  return next;
}

export function pick(list, random) {
  return list[Math.floor(random() * list.length)];
}
