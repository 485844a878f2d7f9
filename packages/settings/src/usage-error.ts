/** A mistake in what the user typed. The message is one line that names the setting. */
export class UsageError extends Error {}
