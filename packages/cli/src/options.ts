import { helpOf, mendNames, readSettings, usageOf } from '@belfry/settings';
import type { Schema, Values, Warn } from '@belfry/settings';
import { Option, type Command } from 'commander';

/** Gives a command a flag for each setting. Values stay text here; `settingsOf` checks them. */
export function addSettings(command: Command, schema: Schema, group?: string): Command {
  for (const [name, setting] of Object.entries(schema)) {
    const option = new Option(usageOf(name, setting), helpOf(setting));
    if (setting.value.repeatable) {
      option.argParser((next, earlier?: string) => (earlier ? `${earlier},${next}` : next));
    }
    command.addOption(group ? option.helpGroup(`${group}:`) : option);
  }
  return command;
}

const told = new Set<string>();

function tellOnce(sentence: string): void {
  if (!told.has(sentence)) process.stderr.write(`belfry: ${sentence}\n`);
  told.add(sentence);
}

export function settingsOf<S extends Schema>(
  command: Command,
  schema: S,
  warn: Warn = tellOnce,
): Values<S> {
  mendNames(process.env, warn);
  return readSettings(schema, command.opts(), process.env, warn);
}
