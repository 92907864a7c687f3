const EDITS = 20;
const ref = (index) => ({ $ref: `#/components/schemas/Thing${index}` });

/**
 * A description with one schema for every two operations. Each schema refers to five others, so every edit reaches every
 * endpoint. The new version has the same number of edits at any size.
 */
export function generateSpec(operations, isEdited) {
  const count = operations / 2;
  const paths = {};
  const schemas = {};
  for (let index = 0; index < count; index++) {
    const edit = isEdited && index % (count / EDITS) === 0;
    const links = [index + 1, index * 2, index * 7 + 3, index * 31 + 5, index + count - 1].map((to, at) => [
      `link${at}`,
      ref(to % count),
    ]);
    const properties = {
      id: { type: 'string', format: 'uuid' },
      name: { type: 'string', maxLength: edit ? 50 : 100, description: `The name of thing ${index}.` },
      state: { type: 'string', enum: edit ? ['on', 'off', 'idle'] : ['on', 'off'] },
      ...Object.fromEntries(links),
    };
    schemas[`Thing${index}`] = { type: 'object', required: ['id'], properties };
    const content = { 'application/json': { schema: ref(index) } };
    paths[`/things${index}/{id}`] = {
      parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }],
      get: { operationId: `get${index}`, responses: { 200: { description: 'The thing', content } } },
      put: { operationId: `put${index}`, requestBody: { content }, responses: { 204: { description: 'Stored' } } },
    };
  }
  return { openapi: '3.1.0', info: { title: 'Generated', version: '1.0.0' }, paths, components: { schemas } };
}
