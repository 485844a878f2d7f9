import { Problem, quoted, type ProblemCode, type ProblemDocument } from '@belfry/protocol';
import * as z from 'zod';
import { limits } from '../limits.ts';

/** A refusal that one field has caused. Its detail never quotes a value, since details are logged. */
export class FieldProblem extends Problem {
  /** Its path in the body, such as `to.users[2]`, or the name of a parameter or header. */
  readonly field: string;

  constructor(field: string, complaint: string, code: ProblemCode = 'field_invalid') {
    super(code, `${quoted(field)} ${complaint}`);
    this.field = field;
  }

  override toJSON(): ProblemDocument & { field: string } {
    return { ...super.toJSON(), field: this.field };
  }
}

/** Checks a value. The message of each schema says what its field must be. */
export function parseFields<Output>(schema: z.ZodType<Output>, value: unknown): Output {
  const { data, error } = schema.safeParse(value, { reportInput: true });
  if (!error) return data;
  // A misspelt field is the likely reason that another is missing.
  const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
  if (!issue) throw error;
  if (issue.code === 'unrecognized_keys') {
    throw new FieldProblem(fieldAt([...issue.path, ...issue.keys.slice(0, 1)]), issue.message);
  }
  const missing = issue.input === undefined ? 'is missing. It ' : '';
  throw new FieldProblem(fieldAt(issue.path), `${missing}must be ${issue.message}.`);
}

export function fieldAt(path: readonly PropertyKey[]): string {
  return z.core.toDotPath(path);
}

/** An object with no other fields than these. */
export function fields<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
  form = 'an object',
): z.ZodObject<z.core.util.Writeable<Shape>, z.core.$strict> {
  const names = Object.keys(shape).join(', ') || 'none';
  return z.strictObject(shape, {
    error: ({ code }) =>
      code === 'unrecognized_keys' ? `is not known here. Leave it out; known are: ${names}.` : form,
  });
}

/** What neither PostgreSQL nor UTF-8 can hold. */
export const unstorable = /[\0\p{Cs}]/u;
export const storableForm = 'text with no NUL character and no half of a surrogate pair';

/** JSON Schema counts characters, where JavaScript counts halves of them. */
export function shortText(what: string, longest: number = limits.name): z.ZodString {
  const form = `${what} of 1 to ${longest} characters, as a string`;
  const fits = new RegExp(`^.{1,${longest}}$`, 'su');
  return z
    .string(form)
    .refine((text) => fits.test(text), form)
    .refine((text) => !unstorable.test(text), storableForm)
    .meta({ minLength: 1, maxLength: longest });
}

/** A string that `read` makes something of, or else is refused for not being of that form. */
export function textAs<Output>(
  form: string,
  read: (text: string) => Output | undefined,
): z.ZodType<Output, string> {
  return z.string(form).transform((input, { issues }) => {
    const output = read(input);
    if (output !== undefined) return output;
    issues.push({ code: 'custom', message: form, input });
    return z.NEVER;
  });
}

/** A time in an answer. */
export const time = z.string().meta({ format: 'date-time' });

export function formatTime(ms: number): string {
  return new Date(ms).toISOString();
}
