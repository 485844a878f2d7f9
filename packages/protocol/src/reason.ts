/** An error as a phrase for the operator. */
export function reasonOf(error: unknown): string {
  // A name with several addresses fails with one error for each, and no message of its own.
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  return error instanceof Error ? error.message || error.name : String(error);
}

/** By their words, since libraries wrap the error and drop its code. */
const unknownCa = /self.signed certificate|unable to (verify the first|get (local )?issuer) cert/i;

/** The reason of an error, and if a server's CA is not trusted, `where` to give that CA. */
export function reasonWithCaRemedy(error: unknown, where: string): string {
  const reason = reasonOf(error);
  return unknownCa.test(reason)
    ? `${reason}. If it has a CA of its own, give that ${where}`
    : reason;
}
