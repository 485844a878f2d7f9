import type { Attributes, Meter } from '@opentelemetry/api';

export type Reading = number | undefined | [value: number, attributes: Attributes][];

/** Adds a metric that is read when it is asked for. */
export type Add = (
  kind: 'Counter' | 'Gauge',
  name: string,
  description: string,
  read: () => Reading,
) => void;

export function adderTo(meters: readonly Meter[]): Add {
  return (kind, name, description, read) => {
    for (const meter of meters) {
      meter[`createObservable${kind}`](`belfry_${name}`, { description }).addCallback((result) => {
        const reading = read() ?? [];
        if (typeof reading === 'number') result.observe(reading);
        else for (const [value, attributes] of reading) result.observe(value, attributes);
      });
    }
  };
}

export function by(label: string, values: Readonly<Record<string, number | boolean>>): Reading {
  return Object.entries(values).map(([key, value]) => [Number(value), { [label]: key }]);
}
