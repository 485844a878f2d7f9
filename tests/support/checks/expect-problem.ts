/** Checks that a response is the RFC 9457 document of `code`, and that its detail names `cause`. */
export function expectProblem(response, status, code, cause = /\w+ \w+/) {
  expect({ status: response.status, code: response.json?.code }).toEqual({ status, code });
  expect(response.headers['content-type']).toBe('application/problem+json');
  expect(response.json).toEqual({
    type: `urn:belfry:error:${code}`,
    title: expect.any(String),
    status,
    code,
    detail: expect.stringMatching(cause),
  });
}
