/**
 * For credentials in files, which may be rotated. A failure of the first reading is a mistake in the
 * settings, and is thrown. After a later one the last value is used: it may well still work, and
 * the back end says so if it does not.
 */
export function rereading<Value>(read: () => Value): () => Value {
  let last = read();
  return () => {
    try {
      return (last = read());
    } catch {
      return last;
    }
  };
}
