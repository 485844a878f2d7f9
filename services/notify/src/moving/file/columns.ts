/** What a column of a table, or a member of a JSON object, can hold. */
export type Role = 'user' | 'endpoint' | 'p256dh' | 'auth' | 'subscription';

/* Names are compared in lower case, with nothing but their letters and digits. */
const prefix = '(?:web)?(?:push)?(?:subscription|sub)?(?:info|json|data)?';
const patterns: readonly [Role, RegExp][] = [
  // A plain "id" is left out: in most tables it numbers the rows, and is nobody's id.
  ['user', /^(?:user|uid|(?:user|external|externaluser|subscribable)id)$/],
  ['endpoint', new RegExp(`^${prefix}endpoint(?:url)?$`)],
  ['p256dh', new RegExp(`^${prefix}(?:keys?)?(?:p256dh(?:key)?|publickey)$`)],
  ['auth', new RegExp(`^${prefix}(?:keys?)?auth(?:key|token|secret)?$`)],
  ['subscription', new RegExp(`^(?:${prefix}|subscriptions|keys)$`)],
];

/** Tells the role of a column from its name, however that is spelt. */
export class Columns {
  readonly #user: string | undefined;
  readonly #known = new Map<string, Role | undefined>();

  constructor(userColumn: string | undefined) {
    this.#user = userColumn && plain(userColumn);
  }

  roleOf(name: string): Role | undefined {
    if (this.#known.has(name)) return this.#known.get(name);
    const role = this.#find(plain(name));
    if (this.#known.size < 1_000) this.#known.set(name, role);
    return role;
  }

  #find(name: string): Role | undefined {
    if (!name) return undefined;
    if (name === this.#user) return 'user';
    const [role] = patterns.find(([, pattern]) => pattern.test(name)) ?? [];
    return role === 'user' && this.#user ? undefined : role;
  }
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}
