import { byText, isDefined, remember, uniqueBy } from '../../load/collections.js';
import type { Cursor } from '../../load/cursor.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import type { Context } from '../context.js';
import type { Subject } from '../subject.js';
import { type Label, labelOf } from './labels.js';
import type { Pair, SchemaEdit, Step, Use } from './pair.js';

/** Where a value is: in a named schema or in a use, and the path from there. */
type Place = { path: string } & ({ schema: string; oldName: string } | { use: Use });

export interface Naming {
  subject: Subject;
  anchor?: string;
}

const MAX_NAME_DEPTH = 200;

/** Names edits as clients know them: from the nearest schema that has its name in both versions, or from the body or parameter. */
export class Namer {
  private readonly labels = new Map<Pair, Place[]>();

  constructor(private readonly context: Context) {}

  /** The named schemas that a pair stands in, in both versions. */
  schemasOf(pair: Pair): string[] {
    return this.sharedLabels(pair).flatMap((place) => ('schema' in place ? [place.schema] : []));
  }

  name(pair: Pair, edit: SchemaEdit): Naming {
    const suffix = edit.field === undefined ? '' : `.${edit.field}`;
    const place = this.ownLabel(pair, edit) ?? this.nearest([{ pair, path: '' }])[0];
    if (!place) return { subject: { kind: 'schema' } };
    const anchor = 'schema' in place ? `schema ${place.oldName}` : place.use.anchor;
    const shown = 'schema' in place && !place.path && !suffix ? (this.onlyHolder(pair) ?? place) : place;
    return { subject: subjectAt(shown, suffix), anchor: anchor && anchor + place.path + suffix };
  }

  /** The label of the schema object that holds the edit, so that an edit in a base schema is one change for all its heirs. */
  private ownLabel(pair: Pair, edit: SchemaEdit): Place | undefined {
    const holderOf = (at: Cursor | undefined): Cursor | undefined =>
      edit.field === undefined ? at?.parent : at?.parent?.parent;
    const labels = [edit.owner, holderOf(edit.new), holderOf(edit.old)]
      .filter(isDefined)
      .map(labelOf)
      .filter(isDefined);
    const isAt = (place: Place, label: Label): boolean =>
      'schema' in place &&
      place.path === label.path &&
      (place.schema === label.schema || place.oldName === label.schema);
    return labels.map((label) => this.sharedLabels(pair).find((place) => isAt(place, label))).find(isDefined);
  }

  private sharedLabels(pair: Pair): Place[] {
    return remember(this.labels, pair, () => {
      const [before = [], after = []] = pair.parts.map((parts) => parts.flatMap(({ at }) => (at && labelOf(at)) ?? []));
      const present = new Set(after.map((label) => label.schema + label.path));
      return before.flatMap(({ schema: oldName, path }) => {
        const schema = this.context.renames.get(oldName) ?? oldName;
        return present.has(schema + path) ? [{ schema, oldName, path }] : [];
      });
    });
  }

  /** The closest places that lead to the pairs, in an order that does not depend on the document's. */
  private nearest(start: { pair: Pair; path: string }[]): Place[] {
    const seen = new Set<Pair>();
    let level = start;
    for (let depth = 0; level.length > 0 && depth < MAX_NAME_DEPTH; depth++) {
      const places = level.flatMap(({ pair, path }): Place[] => {
        const [label] = this.sharedLabels(pair);
        return label ? [{ ...label, path: label.path + path }] : pair.uses.map((use) => ({ use, path }));
      });
      if (places.length) return uniqueBy(places, textOf).sort((a, b) => byText(textOf(a), textOf(b)));
      const fresh = level.filter(({ pair }) => seen.size < seen.add(pair).size);
      level = fresh.flatMap(({ pair, path }) =>
        pair.parents.map((edge) => ({ pair: edge.parent, path: stepText(edge.step) + path })),
      );
    }
    return [];
  }

  /** Clients know a named string or number that only one field uses as that field. */
  private onlyHolder(pair: Pair): Place | undefined {
    if (alternativesOf(pair.schemas[1]).some((shape) => shape.kinds & Kind.object)) return undefined;
    const above = pair.parents.flatMap((edge) => this.nearest([{ pair: edge.parent, path: stepText(edge.step) }]));
    const holders = uniqueBy(
      [...above, ...pair.uses.filter((use) => use.route).map((use) => ({ use, path: '' }))],
      textOf,
    );
    return holders.length === 1 ? holders[0] : undefined;
  }
}

function textOf(place: Place): string {
  return 'schema' in place
    ? place.schema + place.path
    : `~${place.use.subject.kind} ${place.use.subject.in} ${place.use.subject.name}${place.path}`;
}

function stepText(step: Step): string {
  if (step.to === 'item') return step.isRest ? '[]' : `[${step.index}]`;
  if (step.to === 'values') return '.*';
  return 'name' in step && step.name !== undefined ? `.${step.name}` : '';
}

function subjectAt(place: Place, suffix: string): Subject {
  const path = place.path + suffix;
  const field = path.replace(/^\./, '');
  if ('schema' in place) {
    const { schema } = place;
    return path ? { kind: 'field', name: schema + path, schema, field } : { kind: 'schema', name: schema, schema };
  }
  const { subject } = place.use;
  if (!path) return subject;
  return subject.kind === 'body'
    ? { kind: 'field', name: field, field, via: subject.via }
    : { ...subject, name: subject.name + path };
}
