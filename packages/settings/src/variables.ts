import type { Schema } from './setting.ts';

export type Environment = Readonly<Record<string, string | undefined>>;
/** Hears of what was taken, but may not be what was meant. */
export type Warn = (sentence: string) => void;

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
}

export function variableOf(name: string): string {
  return `BELFRY_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** Spaces, line ends and byte-order marks, also those that were read in the wrong encoding. */
const unseen = /[\s\p{Cc}\p{Cf}\uFFFD]|ï»¿|ÿþ/gu;

/** Gives each variable of Belfry the name that an editor shows for it. */
export function mendNames(environment: Record<string, string | undefined>, warn: Warn): void {
  for (const [given, value] of Object.entries(environment)) {
    const name = given.replace(unseen, '').replace(/^export/, '');
    if (name === given || !/^BELFRY_\w+$/.test(name)) continue;
    Reflect.deleteProperty(environment, given);
    const outcome = environment[name] ? 'It is set twice, and this one is ignored' : 'It is used';
    environment[name] ||= value;
    warn(`The name of ${name} has a byte-order mark, a space or the like in it. ${outcome}.`);
  }
}

/** The variables of Belfry that are in none of the schemas, and so probably misspelt. */
export function unknownVariables(schemas: readonly Schema[], environment: Environment): string[] {
  const known = schemas
    .flatMap((schema) => Object.entries(schema))
    .flatMap(([name, { secret }]) => [variableOf(name), secret && `${variableOf(name)}_FILE`]);
  return Object.keys(environment).filter(
    (variable) => /^\W*BELFRY[_-]/i.test(variable) && !known.includes(variable),
  );
}
