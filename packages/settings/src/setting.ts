import type { Value } from './values.ts';

export interface Setting<T = unknown> {
  value: Value<T>;
  help: string;
  /** As a user would type it. */
  default?: string;
  /** Describes a default that is worked out at the start. */
  otherwise?: string;
  /** Never echoed, and also read from the file that `BELFRY_…_FILE` names. */
  secret?: boolean;
  /** What it closes to strangers. A variable that is set to nothing then draws a warning. */
  guards?: string;
}

export type Schema = Record<string, Setting>;

/** The parsed values of a schema. One without a default may be absent. */
export type Values<S extends Schema> = {
  [Name in keyof S]: S[Name] extends Setting<infer T>
    ? S[Name] extends { default: string }
      ? T
      : T | undefined
    : never;
};
