import { releaseOf } from '../support/belfry/releases.ts';

/** The release that the test file is about, from its first hook on. */
export const release = {};

export function useRelease(version) {
  beforeAll(() => void Object.assign(release, releaseOf(version)), 600_000);
}
