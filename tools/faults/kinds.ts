/** Prints one sentence of each kind, so that many of one do not hide another. */
export function printKinds(violations) {
  const kinds = new Map();
  for (const violation of violations) {
    const kind = violation.replace(/[\w-]{32,}|[\d.]+/g, '');
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind).push(violation);
  }
  for (const all of kinds.values())
    console.error(`${all.length.toLocaleString('en')} like: ${all[0]}`);
}
