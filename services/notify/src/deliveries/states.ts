/** Each delivery is in one of these. All but the first three are its end. */
export const states = [
  'pending',
  'sent',
  'delivered',
  'opened',
  'expired',
  'gone',
  'failed',
  'replaced',
  'cancelled',
] as const;

export type State = (typeof states)[number];

/** With every state. */
export function countsOf(some: Partial<Record<State, number>>): Record<State, number> {
  const counts = states.map((state) => [state, some[state] ?? 0]);
  return Object.fromEntries(counts) as Record<State, number>;
}
