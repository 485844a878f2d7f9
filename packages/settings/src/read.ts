import { readFileSync } from 'node:fs';
import { decodeText, quoted } from '@belfry/protocol';
import envPaths from 'env-paths';
import { leftoverIn, meantPath, meantText } from './meant.ts';
import type { Schema, Setting, Values } from './setting.ts';
import { UsageError } from './usage-error.ts';
import { flagOf, variableOf, type Environment, type Warn } from './variables.ts';

/** A flag beats a variable, which beats the default. An empty variable counts as not set. */
export function readSettings<S extends Schema>(
  schema: S,
  flags: Readonly<Record<string, unknown>>,
  environment: Environment,
  warn: Warn = (): void => undefined,
): Values<S> {
  const entries = Object.entries(schema).map(([name, setting]) => {
    const flag = flags[name];
    const [source, text] =
      typeof flag === 'string' || typeof flag === 'boolean'
        ? [flagOf(name), meantText(flagOf(name), String(flag), setting.value, warn)]
        : (findVariable(name, setting, environment, warn) ?? [flagOf(name), setting.default]);
    return [name, text === undefined ? undefined : parse(source, text, setting)];
  });
  return Object.fromEntries(entries) as Values<S>;
}

function parse(source: string, text: string, { value, secret }: Setting): unknown {
  const parsed = value.schema.safeParse(text);
  if (parsed.success) return parsed.data;
  const leftover = leftoverIn(text);
  const found = secret ? (leftover ? `, but ${leftover}` : '') : `, not ${quoted(text)}`;
  throw new UsageError(`${source} must be ${value.expects}${found}.`);
}

function findVariable(
  name: string,
  setting: Setting,
  environment: Environment,
  warn: Warn,
): [source: string, text: string] | undefined {
  const variable = variableOf(name);
  const fileVariable = `${variable}_FILE`;
  const value = environment[variable];
  const file = setting.secret ? environment[fileVariable] : undefined;
  if (value && file) throw new UsageError(`Set ${variable} or ${fileVariable}, not both.`);
  if (file) {
    const source = `The text of ${fileVariable}`;
    const text = readText(fileVariable, meantPath(fileVariable, file, warn));
    return [source, meantText(source, text, setting.value, warn)];
  }
  const source = `${variable} (${flagOf(name)})`;
  const text = value && meantText(source, value, setting.value, warn);
  // A blank secret is refused: to do without it may open the service.
  if (text || (value && setting.secret)) return [source, text ?? ''];
  if (setting.guards && (value ?? file) !== undefined) {
    const empty = value === undefined ? fileVariable : variable;
    warn(`${empty} is empty, so it counts as not set, and does not guard ${setting.guards}.`);
  }
  return undefined;
}

/** Reads a file that a setting names, however an editor or shell has saved it. */
export function readText(source: string, path: string): string {
  try {
    return decodeText(readFileSync(path));
  } catch (cause) {
    throw new UsageError(`Cannot read ${source}: ${(cause as Error).message}`, { cause });
  }
}

export function dataDirOf(settings: { dataDir: string | undefined }): string {
  const folders = envPaths('belfry', { suffix: '' });
  // On Linux `log` is $XDG_STATE_HOME; elsewhere it is a folder that cleaners empty.
  return settings.dataDir ?? (process.platform === 'linux' ? folders.log : folders.data);
}
