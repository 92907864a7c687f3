import type { Fact } from '../compare/fact.js';
import type { Subject } from '../compare/subject.js';
import { publicName } from '../compare/wire/generated-names.js';
import { type Place, pathText } from '../compare/wire/place.js';

export function nameAt({ path, resource }: Place): string {
  return pathText(path, resource) || 'the body';
}

/** A fact's subject under the name that a client sees: that of its plainest place. */
export function wireSubject({ subject, origin }: Fact, places: readonly Place[]): Subject {
  if (!origin) return subject;
  const [place] = places;
  if (!place) {
    const title = origin.pair.schemas[1].at
      ?.ancestry()
      .find(({ key }) => key === subject.schema)
      ?.text('title');
    const schema = subject.schema && publicName(subject.schema, title);
    return schema ? { ...subject, schema, name: schema + subject.name?.slice(subject.schema?.length) } : subject;
  }
  const { resource: schema, path } = place;
  const { via, error = schema ? undefined : place.error } = subject;
  const [name, field] = [pathText(path, schema), pathText(path)];
  if (place.in !== 'body') {
    const isHeader = place.in === 'header' && place.side === (via ? 'request' : 'response');
    return { kind: isHeader ? 'header' : 'parameter', in: place.in, name, via, error };
  }
  if (path.length) return { kind: 'field', name, schema, field, via, error };
  return schema ? { kind: 'schema', name, schema, via } : { kind: 'body', via, error };
}
