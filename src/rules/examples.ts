import type { Frame, Rule } from './rule.js';

const OPERATION = ['paths', '/users', 'post'];
const CONTENT = ['content', 'application/json', 'schema'];
const FRAMES: Record<Frame, string[]> = {
  document: [],
  paths: ['paths'],
  operation: OPERATION,
  'request schema': [...OPERATION, 'requestBody', ...CONTENT],
  'response schema': [...OPERATION, 'responses', '200', ...CONTENT],
  'XML schema': [...OPERATION, 'responses', '200', 'content', 'application/xml', 'schema'],
};

/** A rule's example as two whole descriptions, or else other snippets in its frame. */
export function exampleDocuments({ example: [frame, ...own] }: Rule, snippets: readonly string[] = own): string[] {
  const nest = (inner: string, key: string): string => `${key}:\n${inner.replace(/^/gm, '  ')}`;
  return snippets.map((snippet) => `openapi: 3.1.0\n${FRAMES[frame].reduceRight(nest, snippet)}\n`);
}
