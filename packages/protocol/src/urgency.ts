import { looseItems } from './fields.ts';
import { Problem, quoted } from './problems.ts';

/** RFC 8030 section 5.3. The numbers are stored, and compare as the urgencies do. */
export const urgencies = { 'very-low': 0, low: 1, normal: 2, high: 3 } as const;

export type UrgencyName = keyof typeof urgencies;
export type Urgency = (typeof urgencies)[UrgencyName];

/** By their numbers. */
export const urgencyNames = Object.keys(urgencies) as UrgencyName[] & Record<Urgency, UrgencyName>;

export function parseUrgency(text: string | undefined, absent: UrgencyName): Urgency {
  const name = text?.trim().toLowerCase() ?? absent;
  if (!Object.hasOwn(urgencies, name)) {
    throw new Problem(
      'urgency_invalid',
      `Urgency must be exactly one of very-low, low, normal and high, not ${quoted(text ?? '')}.`,
    );
  }
  return urgencies[name as UrgencyName];
}

/** Quotes and stray separators are dropped. A repeat is not: the RFC demands a 400 for it. */
export function parseUrgencyHeader(header: string | undefined, absent: UrgencyName): Urgency {
  if (header === undefined || Object.hasOwn(urgencies, header)) return parseUrgency(header, absent);
  return parseUrgency(looseItems(header).join(', ') || undefined, absent);
}
