export const namespaces = {
  dav: 'DAV:',
  davPush: 'urn:ietf:params:xml:ns:dav-push',
  webDavPush: 'https://bitfire.at/webdav-push',
  belfry: 'urn:belfry:error',
} as const;

export type XmlNode = XmlElement | string;

export interface XmlElement {
  namespace: string;
  name: string;
  /** As it was read, so that it is written again under the declarations in `attributes`. */
  prefix: string;
  attributes: Record<string, string>;
  children: XmlNode[];
}

/** Makes and finds the elements of one namespace. */
export class Vocabulary {
  readonly #namespace: string;

  constructor(name: keyof typeof namespaces) {
    this.#namespace = namespaces[name];
  }

  make(name: string, ...children: XmlNode[]): XmlElement {
    return { namespace: this.#namespace, name, prefix: '', attributes: {}, children };
  }

  is(node: XmlNode, ...names: string[]): boolean {
    return (
      typeof node !== 'string' && node.namespace === this.#namespace && names.includes(node.name)
    );
  }

  /** The children that have one of these names. */
  all(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
    return elementsIn(parent).filter((child) => this.is(child, ...names));
  }

  first(parent: XmlElement | undefined, ...names: string[]): XmlElement | undefined {
    return this.all(parent, ...names)[0];
  }

  /** The trimmed text of the first such child. */
  text(parent: XmlElement | undefined, name: string): string | undefined {
    const child = this.first(parent, name);
    return child && textOf(child);
  }
}

export const dav = new Vocabulary('dav');
export const davPush = new Vocabulary('davPush');
export const webDavPush = new Vocabulary('webDavPush');

export function elementsIn(parent: XmlElement | undefined): XmlElement[] {
  return parent?.children.filter((child) => typeof child !== 'string') ?? [];
}

export function textOf(element: XmlElement): string {
  return exactTextOf(element).trim();
}

export function exactTextOf(element: XmlElement): string {
  return element.children.filter((child) => typeof child === 'string').join('');
}

export function removeFrom(parent: XmlElement, unwanted: readonly XmlNode[]): void {
  const set = new Set(unwanted);
  parent.children = parent.children.filter((child) => !set.has(child));
}
