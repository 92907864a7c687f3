import type { Cursor } from '../../../load/cursor.js';
import { alternativesOf } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { byText, groupBy, isDefined, remember, uniqueBy } from '../../../support/collections.js';
import type { Context } from '../../context.js';
import type { Subject } from '../../subject.js';
import type { Edge, Pair, SchemaEdit, Step, Use } from '../graph/pair.js';
import { type ComponentPath, componentPathOf } from './component-paths.js';

/** Where a value is: in a named schema or in a use, and the path from there. */
type Place = { path: string; entry?: Edge } & ({ schema: string; oldName: string } | { use: Use });

export interface Naming {
  subject: Subject;
  anchor?: string;
  /** The ways to the edit that belong to its other names. */
  otherWays: Set<Edge | Use>;
  /** The step that leads straight to the edited schema. */
  entry?: Edge;
}

const MAX_NAME_DEPTH = 200;
/** Past this many, the places that switched to another schema are one change, named for the first. */
const MAX_NAMES = 30;

/** Names edits as clients know them: from the nearest schema that has its name in both versions, or from the body or parameter. */
export class Namer {
  private readonly labels = new Map<Pair, Place[]>();

  constructor(private readonly context: Context) {}

  /** The named schemas that a pair stands in, in both versions. */
  schemasOf(pair: Pair): string[] {
    return this.sharedLabels(pair).flatMap((place) => ('schema' in place ? [place.schema] : []));
  }

  /** Usually one name. Several fields that each switched from one schema to another share a pair, and are an edit each. */
  names(pair: Pair, edit: SchemaEdit): Naming[] {
    const suffix = edit.field === undefined ? '' : `.${edit.field}`;
    const own = this.ownLabel(pair, edit);
    const places = own ? [own] : this.placesOf([{ pair, path: '' }]);
    const groups = [...groupBy(places, textOf).values()];
    if (groups.length === 0) return [{ subject: { kind: 'schema' }, otherWays: new Set() }];
    return (groups.length > MAX_NAMES ? [places] : groups).map((group) => {
      const [place] = group as [Place];
      const anchor = 'schema' in place ? `schema ${place.oldName}` : place.use.anchor;
      const shown = 'schema' in place && !place.path && !suffix ? (this.onlyUser(pair) ?? place) : place;
      const others = group.length === places.length ? [] : places.filter((other) => !group.includes(other));
      return {
        subject: subjectAt(shown, suffix),
        anchor: anchor && anchor + place.path + suffix,
        otherWays: new Set(others.flatMap((other) => ('use' in other ? other.use : (other.entry ?? [])))),
        entry: place.entry?.child === pair ? place.entry : undefined,
      };
    });
  }

  /** The label of the schema object that holds the edit, so that an edit in a base schema is one change for all its heirs. */
  private ownLabel(pair: Pair, edit: SchemaEdit): Place | undefined {
    const ownerOf = (at: Cursor | undefined): Cursor | undefined =>
      edit.field === undefined ? at?.parent : at?.parent?.parent;
    const labels = [edit.owner, ownerOf(edit.new), ownerOf(edit.old)]
      .filter(isDefined)
      .map(componentPathOf)
      .filter(isDefined);
    const isAt = (place: Place, label: ComponentPath): boolean =>
      'schema' in place &&
      place.path === label.path &&
      (place.schema === label.schema || place.oldName === label.schema);
    const shared = [
      ...this.sharedLabels(pair),
      ...(edit.owner && pair.innerUnions ? this.labelsIn(pair.innerUnions) : []),
    ];
    return labels.map((label) => shared.find((place) => isAt(place, label))).find(isDefined);
  }

  private sharedLabels(pair: Pair): Place[] {
    return remember(this.labels, pair, () => this.labelsIn(pair.parts));
  }

  /** The labels that both versions have. */
  private labelsIn(versions: Pair['parts']): Place[] {
    const [before = [], after = []] = versions.map((parts) =>
      parts.flatMap(({ at }) => (at && componentPathOf(at)) ?? []),
    );
    const present = new Set(after.map((label) => label.schema + label.path));
    return before.flatMap(({ schema: oldName, path }) => {
      const schema = this.context.renames.get(oldName) ?? oldName;
      return present.has(schema + path) ? [{ schema, oldName, path }] : [];
    });
  }

  /** The named places that lead to a pair, in an order that does not depend on the document's. */
  private placesOf(ways: Way[]): Place[] {
    const places: Place[] = [];
    const seen = new Set<Pair>();
    let level = ways;
    for (let depth = 0; level.length > 0 && depth < MAX_NAME_DEPTH; depth++) {
      const next: Way[] = [];
      for (const { pair, path, entry } of level.sort((a, b) => byText(a.path, b.path))) {
        const [label] = this.sharedLabels(pair);
        if (label) places.push({ ...label, path: label.path + path, entry });
        else if (seen.size < seen.add(pair).size) {
          for (const use of pair.uses) places.push({ use, path });
          for (const edge of pair.parents) next.push(wayUp(edge, path));
        }
      }
      level = next;
    }
    return places.sort((a, b) => byText(textOf(a), textOf(b)));
  }

  /** Clients know a named string or number that only one field uses as that field. */
  private onlyUser(pair: Pair): Place | undefined {
    if (alternativesOf(pair.schemas[1]).some((alternative) => alternative.kinds & Kind.object)) return undefined;
    const above = this.placesOf(pair.parents.map((edge) => wayUp(edge, '')));
    const users = uniqueBy(
      [...above, ...pair.uses.filter((use) => use.route).map((use) => ({ use, path: '' }))],
      textOf,
    );
    return users.length === 1 ? users[0] : undefined;
  }
}

interface Way {
  pair: Pair;
  path: string;
  entry?: Edge;
}

function wayUp(edge: Edge, below: string): Way {
  return { pair: edge.parent, path: stepText(edge.step) + below, entry: edge };
}

function textOf(place: Place): string {
  return 'schema' in place
    ? place.schema + place.path
    : `~${place.use.subject.kind} ${place.use.subject.in} ${place.use.subject.name}${place.path} ${place.use.subject.error}`;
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
    ? { kind: 'field', name: field, field, via: subject.via, error: subject.error }
    : { ...subject, name: subject.name + path };
}
