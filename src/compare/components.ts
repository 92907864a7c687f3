import type { Cursor } from '../load/cursor.js';
import type { Api } from '../model/api.js';
import { isLibrary } from '../model/api.js';
import { readBody, readParameter, readResponse } from '../model/messages.js';
import { type Both, both } from '../support/both.js';
import { type Split, split } from '../support/collections.js';
import { canonical, deepEqual } from '../support/json.js';
import { UniquePairs } from '../support/unique-pairs.js';
import type { Context } from './context.js';
import { compareInlineTypes } from './generated-code.js';
import { compareBodies } from './http/content.js';
import { compareParameter } from './http/parameters.js';
import { compareResponse } from './http/responses.js';
import type { Scope } from './scope.js';
import type { Subject } from './subject.js';
import { isNumbered } from './wire/generated-names.js';

const COMPONENT_SECTIONS = [
  'schemas',
  'parameters',
  'requestBodies',
  'responses',
  'headers',
  'securitySchemes',
] as const;
type Section = (typeof COMPONENT_SECTIONS)[number];

/** Components that came, went or were renamed, and edits to those that no compared operation uses. */
export function compareComponents(scope: Scope, usedSchemas: ReadonlySet<string>): void {
  const { context } = scope;
  const { apis } = context;
  const referenced = both(apis, (api) => new Set([...api.root.targets.values()].map((target) => target.value)));

  const isOneFile = apis.every(({ root }) =>
    [...root.targets.values()].every((target) => target.source === root.source),
  );
  for (const section of COMPONENT_SECTIONS) {
    // Swagger has fewer sections, and keeps bodies among its parameters.
    if (section !== 'schemas' && section !== 'securitySchemes' && apis[0].isSwagger !== apis[1].isSwagger) continue;
    const subjectOf = (at: Cursor): Subject => ({ kind: 'component', in: section, name: at.key });
    const components = both(apis, (api) => api.components(section));
    // Other specs refer into a library by name, so there even a name like `def-1` must stay.
    const { kept, ...rest } = isLibrary(apis) ? split(...components, (at) => at.key) : splitComponents(components);
    const renumbered = kept.filter(([old, next]) => old.key !== next.key);
    const { kept: renamed, removed, added } = findRenamedComponents(context, section, rest.removed, rest.added);
    for (const [old, next] of [...renamed, ...renumbered])
      scope.report(subjectOf(old), { kind: 'component-renamed', before: old.key, after: next.key, old, new: next });
    for (const old of removed) {
      const effect = isLibrary(apis) ? { narrows: true, widens: true } : undefined;
      scope.report(subjectOf(old), { kind: 'component-removed', before: old.key, effect, old });
    }
    // A new component that something refers to shows as the change that brought it in.
    for (const next of added)
      if (!referenced[1].has(next.value))
        scope.report(subjectOf(next), { kind: 'component-added', after: next.key, new: next });
    for (const pair of kept) {
      if (section === 'schemas' && context.options.generatedCode)
        compareInlineTypes(scope, { kind: 'schema', name: pair[1].key, schema: pair[1].key }, pair);
      const isShown =
        section === 'schemas' && pair[0].key === pair[1].key
          ? usedSchemas.has(pair[1].key)
          : referenced[1].has(pair[1].value) && !isLibrary(apis);
      // In a single file, references need no following: each target is a component and is compared itself.
      if (!isShown && !(isOneFile ? deepEqual(pair[0].value, pair[1].value) : context.same(...pair)))
        compareAlone(scope, section, pair, apis);
    }
  }
}

function findRenamedComponents(context: Context, section: Section, removed: Cursor[], added: Cursor[]): Split<Cursor> {
  const old = new Set(removed);
  const renames = section === 'schemas' ? context.renames : undefined;
  const known = split(removed, added, (at) => (old.has(at) ? (renames?.get(at.key) ?? at.key) : at.key));
  // Components are large, so only those whose fields the other version has too are written out.
  const fieldsOf = (at: Cursor): string => at.get('properties').keys().sort().join();
  const shared = new Set(split(known.removed, known.added, fieldsOf).kept.map(([at]) => fieldsOf(at)));
  const alike = split(known.removed, known.added, (at) => (shared.has(fieldsOf(at)) ? canonical(at.value) : at.key));
  return { ...alike, kept: [...known.kept, ...alike.kept] };
}

function compareAlone(scope: Scope, section: Section, pair: Both<Cursor>, apis: Both<Api>): void {
  const read = <T>(reader: (at: Cursor, api: Api) => T): Both<T> => [
    reader(pair[0], apis[0]),
    reader(pair[1], apis[1]),
  ];
  const name = pair[1].key;
  if (section === 'schemas') {
    for (const side of ['request', 'response'] as const) {
      scope.on(side).compareSchemas(scope.context.schemasAt(pair, side), 'json', {
        subject: { kind: 'schema', name, schema: name },
      });
    }
  } else if (section === 'parameters') {
    compareParameter(
      scope.on('request'),
      read((at, api) => readParameter(at, 'request', api)),
      { kind: 'parameter' },
    );
  } else if (section === 'headers') {
    compareParameter(
      scope.on('response'),
      read((at, api) => readParameter(at, 'response', api, name)),
      { kind: 'header' },
    );
  } else if (section === 'requestBodies') {
    compareBodies(
      scope.on('request'),
      read((at, api) => readBody(at, 'request', api)),
    );
  } else if (section === 'responses') {
    compareResponse(
      scope.on('response'),
      read((at, api) => readResponse(at, at, 'response', api)),
    );
  }
}

/** Pairs components by name. Numbered ones such as `def-1` go by title or content, since their numbers shift. */
function splitComponents(components: Both<Cursor[]>): Split<Cursor> {
  const numbered = new UniquePairs(components).takeBy(
    (at) => (isNumbered(at.key) && at.text('title')) || undefined,
    (at) => (isNumbered(at.key) ? unnumberedContent(at) : undefined),
  );
  const rest = split(...numbered.rest, (at) => at.key);
  return { ...rest, kept: [...rest.kept, ...numbered.found] };
}

/** Without the numbers in its references, which shift too. */
function unnumberedContent(at: Cursor): string {
  return canonical(at.value).replace(/("\$ref":"[^"\d]*)[^"]*/g, '$1');
}
