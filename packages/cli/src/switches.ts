import { quoted, unquoted } from '@belfry/protocol';
import { UsageError, values } from '@belfry/settings';
import type { Command, Option } from 'commander';

function optionsUnder(command: Command): Option[] {
  return [...command.options, ...command.commands.flatMap(optionsUnder)];
}

/**
 * Lets a switch be written `--name=true` or `--name=false`, as charts and units do. Returns the
 * arguments without those values, which Commander would refuse.
 */
export function takeSwitchValues(program: Command, args: readonly string[]): string[] {
  const options = optionsUnder(program);
  const off = new Set<string | undefined>();
  program.hook('preAction', (_, action) => {
    for (let command: Command | null = action; command; command = command.parent) {
      for (const option of command.options) {
        if (off.has(option.long)) command.setOptionValue(option.attributeName(), false);
      }
    }
  });
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.map((arg, index) => {
    const [, flag, text = ''] = (index < end && /^(--[a-z-]+)=(.*)$/s.exec(arg)) || [];
    const named = options.filter(({ long }) => long === flag);
    if (!flag || named.length === 0 || !named.every((option) => option.isBoolean())) return arg;
    const { success, data } = values.toggle.schema.safeParse(unquoted(text.trim()));
    if (!success) throw new UsageError(`${flag} must be true or false, not ${quoted(text)}.`);
    if (data) off.delete(flag);
    else off.add(flag);
    return flag;
  });
}
