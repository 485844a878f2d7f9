import type { Schema, Setting } from './setting.ts';
import { flagOf, variableOf } from './variables.ts';

export function usageOf(name: string, { value }: Setting): string {
  return value.placeholder ? `${flagOf(name)} <${value.placeholder}>` : flagOf(name);
}

export function helpOf(setting: Setting): string {
  const fallback = setting.value.placeholder && (setting.default ?? setting.otherwise);
  return fallback ? `${setting.help} (default: ${fallback})` : setting.help;
}

/** The rows of a schema's table on the reference page. */
export function referenceRows(schema: Schema): string[][] {
  const cell = (text: string): string => text.replace(/[|<]/g, '\\$&');
  return Object.entries(schema).map(([name, setting]) => [
    `\`${usageOf(name, setting).replaceAll('|', '\\|')}\``,
    `\`${variableOf(name)}\`${setting.secret ? ', `…_FILE`' : ''}`,
    setting.default === undefined ? cell(setting.otherwise ?? 'none') : `\`${setting.default}\``,
    cell(setting.help),
  ]);
}
