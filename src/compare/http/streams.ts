import type { Media } from '../../model/types.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import { pick, Schema } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import type { Carrier } from '../schemas/graph/carrier.js';
import type { Scope } from '../scope.js';

type Place = Parameters<Scope['compareSchemas']>[2];

/** A stream is described whole by `schema` or item by item by `itemSchema`, and a version may switch between them. */
export function compareStreams(scope: Scope, media: Both<Media>, carrier: Carrier, use: Place): void {
  const isRestated =
    media.some(({ itemSchema, schema }) => itemSchema && schema.isAny) && media.some(({ itemSchema }) => !itemSchema);
  scope.compareSchemas(
    both(media, ({ schema }) => (isRestated ? lengthOf(schema) : schema)),
    carrier,
    use,
  );
  if (media.every(({ itemSchema }) => !itemSchema)) return;
  const items = both(media, ({ itemSchema, schema }) => itemSchema ?? itemsOf(schema));
  scope.compareSchemas(items, carrier, { ...use, isPartial: true });
}

function itemsOf(schema: Schema): Schema {
  const [alternative] = alternativesOf(schema);
  return alternative?.all('items').length ? alternative.item(0) : schema;
}

/** What a schema says of a list other than what its items are. */
function lengthOf(schema: Schema): Schema {
  const [alternative] = alternativesOf(schema);
  const parts = alternative?.all('items').length ? alternative.parts : [];
  const limits = parts.map(({ keywords }) => pick(keywords, ['minItems', 'maxItems', 'uniqueItems']));
  return new Schema(Object.assign({ kinds: Kind.array }, ...limits));
}
