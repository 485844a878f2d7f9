import { belfry } from './command.ts';

/** Runs `belfry admin` against a node. */
export function admin(node, ...args) {
  return belfry(['admin', '--control-url', node.control, ...args]);
}

/** The same with `--json`, for a command that is to succeed. */
export async function adminJson(node, ...args) {
  const { stdout, ...rest } = await admin(node, '--json', ...args);
  expect(rest).toEqual({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

/** The JSON lines of a node's log that have this message. */
export function logged(node, message) {
  const lines = node.log.split('\n').slice(0, -1);
  return lines
    .filter((line) => line.includes(`"msg":"${message}"`))
    .map((line) => JSON.parse(line));
}
