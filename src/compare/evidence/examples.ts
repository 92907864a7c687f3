import type { Cursor } from '../../load/cursor.js';
import type { Operation } from '../../model/operation.js';
import { sampleBody } from '../../model/samples/body.js';
import { type Focus, sampleRequests } from '../../model/samples/request.js';
import type { Sample } from '../../model/samples/sample.js';
import { slotOf } from '../../model/samples/values.js';
import { toSegment } from '../../model/serialise.js';
import type { Media } from '../../model/types.js';
import type { ValueSlot } from '../../schema/examples/improve.js';
import type { Schema } from '../../schema/schema.js';
import { type Both, eachVersion, type VersionIndex } from '../../support/both.js';
import { compact } from '../../support/collections.js';
import { type Json, toPointer } from '../../support/json.js';
import { isXml } from '../../support/media-type.js';
import type { Context } from '../context.js';
import type { Route } from '../edit.js';
import type { Use } from '../schemas/graph/pair.js';
import type { Example, Withdrawn } from './evidence.js';
import type { PathToEdit } from './path-to-edit.js';

type RequestUse = Use & { route: Route; operations: Both<Operation> };

/** Whether the use is in a request to the API. A header of a form's part has no place in a sample. */
function isInRequest(use: Use): use is RequestUse {
  const { route, operations, statuses, subject } = use;
  return route !== undefined && operations?.[0].kind === 'endpoint' && !statuses && subject.kind !== 'header';
}

function mediaIn({ operations, mediaTypes, statuses }: Use, version: VersionIndex): Media | undefined {
  const messages = operations?.[version].messages;
  const holder = statuses ? messages?.responses.find(({ status }) => status === statuses[version]) : messages?.body;
  return holder?.content.find(({ type }) => type === mediaTypes?.[version]);
}

/** The parameter or body that a path starts in. */
export function slotIn(context: Context, { use, schemas, end }: PathToEdit, version: VersionIndex): ValueSlot {
  const place = use.parameters?.[version] ?? mediaIn(use, version);
  const readSchema = (at: Cursor): Schema => context.apis[version].schema(at, end.side);
  return { examples: [], ...(place && slotOf(place, readSchema)), schema: schemas[version], readSchema };
}

function pointerIn({ parameters }: Use, path: string[]): string | undefined {
  return parameters ? undefined : toPointer(path);
}

/** The messages around a pair of payloads. */
export function exampleFor(
  context: Context,
  editPath: PathToEdit,
  values: Both<Json>,
  path: string[],
): Example | undefined {
  const { use } = editPath;
  const { route, parameters, mediaTypes, statuses } = use;
  const pointer = pointerIn(use, path);
  if (isInRequest(use)) {
    const example = requestExample(context, use.route, use.operations, { parameters, mediaTypes, values });
    return example && compact({ ...example, pointer });
  }
  const [before, after] = eachVersion((version): Sample => {
    const [parameter, status, value] = [parameters?.[version], statuses?.[version], values[version]];
    if (parameter) {
      const text = toSegment(parameter.name, value, parameter.serialisation, String);
      const { in: place, name } = parameter;
      return compact({ status, headers: [[name, text]], parameters: [{ in: place, name, value }] });
    }
    const type = mediaTypes?.[version];
    const media = type && isXml(type) ? { type, schema: editPath.schemas[version], encodings: new Map() } : undefined;
    return compact({
      status,
      mediaType: type,
      body: value,
      text: media && sampleBody(context.solver, media, value).text,
    });
  });
  return compact({ endpoint: route?.label ?? '', before, after, pointer });
}

/** A request with the path's parameter, and one that leaves it out. Nothing if that version requires it. */
export function withoutParameter(
  context: Context,
  { use }: PathToEdit,
  value: Json,
  lacking: VersionIndex,
): Example | undefined {
  if (!isInRequest(use) || use.parameters?.[lacking].required !== false) return undefined;
  const [old, next] = use.parameters;
  const parameters = lacking ? ([old, undefined] as const) : ([undefined, next] as const);
  return requestExample(context, use.route, use.operations, { parameters, values: [value, value] });
}

/** The request of the old version that holds a payload. */
export function withdrawnFor(
  { solver }: Context,
  { use }: PathToEdit,
  value: Json,
  path: string[],
): Withdrawn | undefined {
  if (!isInRequest(use)) return undefined;
  const twice = <T>(pair: Both<T> | undefined): Both<T> | undefined => pair && [pair[0], pair[0]];
  const focus: Focus = { parameters: twice(use.parameters), mediaTypes: twice(use.mediaTypes), values: [value, value] };
  const [request] = sampleRequests(solver, [use.operations[0], use.operations[0]], focus);
  return request && compact({ endpoint: use.route.label, request, pointer: pointerIn(use, path) });
}

/** One request as each version takes it; nothing if either cannot be built, or no sample will be shown. */
export function requestExample(
  { solver, options }: Context,
  route: Route,
  operations: Both<Operation>,
  focus: Focus,
): Example | undefined {
  if (operations[0].kind !== 'endpoint' || options.evidence !== undefined) return undefined;
  const [before, after] = sampleRequests(solver, operations, focus);
  return before && after && { endpoint: route.label, before, after };
}
