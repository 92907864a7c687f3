const MAX_HOPS = 20;

export const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
export const pointerOf = (path) => path.map((key) => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');

export function without(object, ...keys) {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}

/** A place in a parsed document. The audit shares no code with the product, so it has its own way around a spec. */
export class Place {
  constructor(document, path = [], value = document) {
    this.document = document;
    this.path = path;
    this.value = value;
  }

  get key() {
    return this.path.at(-1);
  }

  get pointer() {
    return pointerOf(this.path);
  }

  get root() {
    return new Place(this.document);
  }

  get(...keys) {
    const place = new Place(this.document, [...this.path, ...keys.map(String)]);
    place.value = keys.reduce((at, key) => (at && Object.hasOwn(at, key) ? at[key] : undefined), this.value);
    return place;
  }

  children(...keys) {
    const parent = this.get(...keys);
    return Object.keys((typeof parent.value === 'object' && parent.value) || {}).map((key) => parent.get(key));
  }

  /** Where a reference within the document leads. Any other leads to no value. */
  follow(reference) {
    if (!reference.startsWith('#/')) return this.get(reference);
    const decoded = reference.replace(/(%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex'));
    const keys = decoded.split('/').slice(1);
    return this.root.get(...keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')));
  }

  resolve(hops = 0) {
    const reference = this.value?.$ref;
    return typeof reference === 'string' && hops < MAX_HOPS ? this.follow(reference).resolve(hops + 1) : this;
  }

  /** A copy of the document with another value here, or none. */
  replacedBy(value) {
    const write = (at, [key, ...deeper]) => {
      if (key === undefined) return value;
      const inner = write(at?.[key], deeper);
      if (Array.isArray(at)) return at.toSpliced(Number(key), 1, ...(inner === undefined ? [] : [inner]));
      return inner === undefined ? without(at, key) : { ...at, [key]: inner };
    };
    return write(this.document, this.path);
  }

  /** A copy of the document with these members set here. */
  patchedBy(members) {
    return this.replacedBy({ ...this.value, ...members });
  }
}
