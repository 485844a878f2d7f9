import { Cluster } from './cluster.ts';

/** It takes a minute to start, so all suites share it. */
export const cluster = new Cluster();

/** `folder` is a checkout of release 0.2, once the tests have begun. */
export const previous = { folder: undefined };
