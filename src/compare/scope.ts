import type { Cursor } from '../load/cursor.js';
import type { Operation } from '../model/operation.js';
import type { Focus } from '../model/samples/request.js';
import type { Referable } from '../model/types.js';
import type { Side } from '../schema/read/reader.js';
import type { Schema } from '../schema/schema.js';
import type { Both } from '../support/both.js';
import type { Layers } from './annotations.js';
import type { Context } from './context.js';
import type { Edit, EditPlace, Route } from './edit.js';
import { requestExample } from './evidence/examples.js';
import type { PairGraph } from './schemas/graph/graph.js';
import type { Carrier, Use } from './schemas/graph/pair.js';
import type { Subject } from './subject.js';

const SHARED_SECTIONS = /^(parameters|responses|requestBodies|headers)$/;

/** The place that a part of an operation is compared in: its route, and who sends it. */
export class Scope {
  constructor(
    readonly context: Context,
    readonly graph: PairGraph,
    /** Absent for a component compared on its own. */
    readonly route?: Route,
    readonly operations?: Both<Operation>,
    readonly side?: Side,
    private readonly anchor?: string,
  ) {}

  /** The same place, for a message of one side. */
  on(side: Side): Scope {
    return new Scope(this.context, this.graph, this.route, this.operations, side, this.anchor);
  }

  /** The same place, inside something that may be a named component. */
  inside([old, next]: Both<Referable>): Scope {
    const name = sharedName(old.at);
    if (!name || !sharedName(next.at)) return this;
    return new Scope(this.context, this.graph, this.route, this.operations, this.side, name);
  }

  private get via(): Subject['via'] {
    const kind = this.operations?.[0].kind;
    return kind === 'endpoint' ? undefined : kind;
  }

  /** Records edits. `focus` asks for sample requests that show them. */
  report(subject: Subject, edits: Edit | Edit[], focus?: Focus): void {
    const { context, route, operations } = this;
    const canShow = focus && route && operations && this.side !== 'response';
    for (const edit of Array.isArray(edits) ? edits : [edits]) {
      context.facts.push({
        ...edit,
        subject: { ...subject, via: this.via },
        side: this.side,
        routes: route ? [route] : [],
        anchor: edit.anchor ?? this.anchor,
        unused: !route && this.side !== undefined,
        evidence: canShow ? () => ({ example: requestExample(context, route, operations, focus) }) : undefined,
      });
    }
  }

  compareSchemas(schemas: Both<Schema>, carrier: Carrier, use: Omit<Use, 'route' | 'operations' | 'anchor'>): void {
    const { route, operations, anchor } = this;
    this.graph.add(schemas, this.side ?? 'request', carrier, {
      ...use,
      subject: { ...use.subject, via: this.via },
      route,
      operations,
      anchor,
    });
  }
}

function sharedName(at: Cursor): string | undefined {
  const section = at.parent;
  const top = section?.parent?.key === 'components' ? section.parent : section;
  return section && SHARED_SECTIONS.test(section.key) && !top?.parent?.parent ? `${section.key} ${at.key}` : undefined;
}

export function layersOfReferable({ written, at }: Referable): Layers {
  return written === at ? [at] : [written, at];
}

/** Where each version writes a key, or else the object that lacks it. */
export function placeOfKey([old, next]: Both<Referable>, key: string): Pick<EditPlace, 'old' | 'new'> {
  return { old: old.at.find(key) ?? old.at, new: next.at.find(key) ?? next.at };
}
