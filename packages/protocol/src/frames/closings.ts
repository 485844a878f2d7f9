import type { Problem, ProblemCode } from '../problems.ts';

/** Why a WebSocket is closed. Each is a row of docs/reference/websocket.md; a reason has at most 123 bytes. */
export const closings = {
  protocol_error: { code: 1002, reason: 'The WebSocket framing is broken' },
  binary_frame: { code: 1003, reason: 'Frames must be text' },
  invalid_json: { code: 1007, reason: 'A frame must be a JSON object, in UTF-8' },
  frame_too_large: { code: 1009, reason: 'The frame is too large' },
  draining: { code: 1012, reason: 'This node is shutting down; connect again' },
  rebalancing: { code: 1012, reason: 'This node has more clients than the others; connect again' },
  unavailable: { code: 1013, reason: 'The service is unavailable; try again with the same uaid' },
  invalid_frame: { code: 4400, reason: 'The frame is not valid' },
  token_required: { code: 4401, reason: 'Registering needs the subscribe token in the URL' },
  agent_gone: { code: 4404, reason: 'This uaid has been removed' },
  hello_required: { code: 4405, reason: 'The first frame must be hello' },
  hello_repeated: { code: 4406, reason: 'Only one hello is allowed' },
  hello_timeout: { code: 4408, reason: 'No hello arrived in time' },
  replaced: { code: 4409, reason: 'A newer connection of this uaid took over' },
  flood: { code: 4429, reason: 'Too many frames' },
} as const;

type ClosingName = keyof typeof closings;

/** Thrown to close the socket. The message, which quotes nothing of the client's, is the reason. */
export class Closing extends Error {
  readonly closing: ClosingName;
  readonly code: number;

  constructor(closing: ClosingName, detail?: string) {
    super(detail ? `${closings[closing].reason}: ${detail}` : closings[closing].reason);
    this.closing = closing;
    this.code = closings[closing].code;
  }
}

const byProblem: Partial<Record<ProblemCode, ClosingName>> = {
  draining: 'draining',
  monitor_replaced: 'replaced',
  set_invalid: 'agent_gone',
  set_not_found: 'agent_gone',
  subscribe_token_required: 'token_required',
};

/** Whatever is not known to be final tells the client to come back as it is. */
export function closingOf(problem: Problem): Closing {
  return new Closing(byProblem[problem.code] ?? 'unavailable');
}
