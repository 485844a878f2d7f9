import type { Destination, Standing } from './destination.ts';
import type { Line } from './line.ts';

/** These bound a sender's memory and sockets. */
const sizes: Record<Standing, number> = { prompt: 2_048, untried: 1_024, troubled: 512 };

/** The right to one job under way. */
export interface Place {
  line: Line;
  destination: Destination;
  standing: Standing;
}

export function keyOf({ destination, urgent, holder }: Line): string {
  return `${holder} ${Number(urgent)} ${destination}`;
}

/**
 * The jobs that a sender has under way. Destinations that are slow, or not yet known, cannot take
 * the places of those that answer. Nobody gets more than a part of what is free, so some is always
 * left for the next to come.
 */
export class Places {
  readonly #used: Record<Standing, number> = { prompt: 0, untried: 0, troubled: 0 };
  readonly #ofLine = new Map<string, number>();
  /** By standing and urgency, over all destinations. */
  readonly #ofHolder = new Map<string, number>();

  heldBy(line: Line): number {
    return this.#ofLine.get(keyOf(line)) ?? 0;
  }

  room(line: Line, { standing, held }: Destination): number {
    const free = sizes[standing] - this.#used[standing];
    const ofHolder = this.#ofHolder.get(holderKeyOf(line, standing)) ?? 0;
    // In the end a destination holds half of what is free, and a holder as much as is free.
    const further = Math.floor(Math.min((free - 2 * held) / 3, (free - ofHolder) / 2));
    // For the first place of a line, a holder may go much further.
    const first = Number(this.heldBy(line) === 0 && ofHolder < 7 * free);
    return Math.max(first, further);
  }

  take(place: Place, count: number): void {
    const { line, destination, standing } = place;
    this.#used[standing] += count;
    destination.held += count;
    add(this.#ofLine, keyOf(line), count);
    add(this.#ofHolder, holderKeyOf(line, standing), count);
  }

  giveBack(place: Place, count: number): void {
    this.take(place, -count);
  }
}

function holderKeyOf({ holder, urgent }: Line, standing: Standing): string {
  return `${holder} ${Number(urgent)} ${standing}`;
}

function add(counts: Map<string, number>, key: string, change: number): void {
  const count = (counts.get(key) ?? 0) + change;
  if (count > 0) counts.set(key, count);
  else counts.delete(key);
}
