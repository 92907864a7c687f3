import { createProcessor } from '@mdx-js/mdx';
import remarkGfm from 'remark-gfm';

function parser(format, remarkPlugins) {
  const processor = createProcessor({ format, remarkPlugins });
  return (text) => processor.parse(text);
}

/** From text to its syntax tree, by the MDX compiler's parser. */
export const DIALECTS = {
  commonmark: parser('md', []),
  github: parser('md', [remarkGfm]),
  mdx: parser('mdx', [remarkGfm]),
};

export const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];
export const textOf = (tree) =>
  nodesOf(tree)
    .map(({ value }) => value ?? '')
    .join('');

/** The source of all that MDX would run, but for line breaks. */
export const codeInMdx = (text) =>
  nodesOf(DIALECTS.mdx(text))
    .filter(({ type, name }) => type.startsWith('mdx') && name !== 'br')
    .map(({ value, name }) => value ?? name);
