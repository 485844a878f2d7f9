import { expectProblem } from './expect-problem.ts';

/** Checks a refusal that invites the client to try again, in whole seconds and never at once. */
export function expectPassing(response, status, code, cause = undefined) {
  expectProblem(response, status, code, cause);
  expect(response.headers['retry-after']).toMatch(/^[1-9]\d*$/);
}
