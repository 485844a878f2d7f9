import type { Listener } from './bus.ts';
import type { Notice } from './notice.ts';

/** Who listens to which subject in this process. */
export class Listeners {
  /** Lists are replaced, not changed, so a listener may leave while it is being called. */
  readonly #bySubject = new Map<string, Listener[]>();

  subjects(): Iterable<string> {
    return this.#bySubject.keys();
  }

  has(subject: string): boolean {
    return this.#bySubject.has(subject);
  }

  /** By the subject itself, or by a wildcard. */
  hear(subject: string): boolean {
    return this.has(subject) || this.has(wildcardOf(subject));
  }

  add(subject: string, listener: Listener): void {
    this.#bySubject.set(subject, this.#bySubject.get(subject)?.concat(listener) ?? [listener]);
  }

  delete(subject: string, listener: Listener): void {
    const rest = this.#bySubject.get(subject)?.filter((other) => other !== listener) ?? [];
    if (rest.length > 0) this.#bySubject.set(subject, rest);
    else this.#bySubject.delete(subject);
  }

  /** Tells those who asked for the subject, and those whose wildcard matches it. */
  tell(subject: string, notice: Notice): void {
    this.tellExactly(subject, notice);
    this.tellExactly(wildcardOf(subject), notice);
  }

  tellExactly(subject: string, notice: Notice): void {
    for (const listener of this.#bySubject.get(subject) ?? []) listener.hear(notice);
  }

  clear(): void {
    this.#bySubject.clear();
  }
}

function wildcardOf(subject: string): string {
  return `${subject.slice(0, subject.lastIndexOf('.'))}.*`;
}
