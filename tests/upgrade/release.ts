import { firstRelease } from '../support/belfry/first-release.ts';

/** Release 0.1, from the first hook of the test file on. */
export const release = {};

beforeAll(() => void Object.assign(release, firstRelease()), 600_000);
