import type { Operation } from '../../model/operation.js';
import { type Focus, sampleRequest } from '../../model/samples/request.js';
import type { Sample } from '../../model/samples/sample.js';
import { toSegment } from '../../model/serialise.js';
import { type Both, both } from '../../support/both.js';
import { compact } from '../../support/collections.js';
import { canonical, type Json } from '../../support/json.js';
import type { Context } from '../context.js';
import type { Route } from '../fact.js';
import type { Use } from '../schemas/graph/pair.js';
import type { Example } from '../subject.js';

/** The messages around a pair of payloads. */
export function exampleFor(context: Context, use: Use, values: Both<Json>): Example | undefined {
  const { route, operations, parameters, mediaTypes, statuses } = use;
  if (route && operations?.[0].kind === 'endpoint' && !statuses && !use.isPartial) {
    return requestExample(context, route, operations, { parameters, mediaTypes, values });
  }
  if (mediaTypes?.some((type) => /xml/.test(type))) return undefined;
  const [before, after] = both([0, 1] as const, (index): Sample => {
    const parameter = parameters?.[index];
    const [status, value] = [statuses?.[index], values[index]];
    if (!parameter) return compact({ status, mediaType: mediaTypes?.[index], body: value });
    const text = toSegment(parameter.name, value, parameter.serialisation, String);
    return compact({
      status,
      headers: [[parameter.name, text]],
      parameters: [{ in: parameter.in, name: parameter.name, value }],
    });
  });
  return { endpoint: route?.label ?? '', before, after };
}

/** One request as each version takes it; nothing if either cannot be built, or they do not differ. */
export function requestExample(
  context: Context,
  route: Route,
  operations: Both<Operation>,
  focus: Focus,
): Example | undefined {
  if (operations[0].kind !== 'endpoint') return undefined;
  const chosen = new Map<string, Json>();
  const [before, after] = both([0, 1] as const, (index) =>
    sampleRequest(context.solver, operations[index], index, focus, chosen),
  );
  return before && after && canonical(before) !== canonical(after)
    ? { endpoint: route.label, before, after }
    : undefined;
}
