export { letsEncrypt } from './acme.ts';
export { hostAndPort, hostOf, isLoopback, isWildcard } from './addresses.ts';
export { helpOf, usageOf } from './describe.ts';
export { dataDirOf, readSettings, readText } from './read.ts';
export { type Settings, serveSchema, settingGroups } from './schema.ts';
export type { Schema, Setting, Values } from './setting.ts';
export { UsageError } from './usage-error.ts';
export * as values from './values.ts';
export { flagOf, mendNames, unknownVariables, variableOf, type Warn } from './variables.ts';
