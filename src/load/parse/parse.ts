import type { Notice } from '../../support/errors.js';
import { type Parsed, Source } from '../source.js';
import { parseJsonFile } from './json/parse-json.js';
import { requireData } from './recognise.js';
import { parseYaml } from './yaml/parse-yaml.js';

const MAX_DUPLICATE_NOTICES = 20;
/** A bracket or a comment. In YAML, a slash and a star may begin a path. */
const OPENS_AS_JSON = /^\s*([{[]|\/\/|\/\*([\s*]|.*?\*\/\s*[{[/]))/s;

/** Parses YAML or JSON, going by the content. `utf8` is the same text, if it is at hand in that form. */
export function parseSource(
  raw: string,
  url: string,
  file: string | undefined,
  notices: Notice[],
  utf8?: Buffer,
): Source {
  const unmarked = raw.startsWith('\ufeff') ? raw.slice(1) : raw;
  const text = unmarked.includes('\n') ? unmarked : unmarked.replaceAll('\r', '\n');
  requireData(text, file);
  const { value, positions, duplicates, notice } = parseText(text, file, text === raw ? utf8 : undefined);
  if (notice) notices.push(notice);
  const source = new Source(value, url, file, positions);
  for (const path of duplicates.slice(0, MAX_DUPLICATE_NOTICES)) {
    notices.push({ message: `Duplicate key "${path.at(-1)}": the last one is used`, location: source.locate(path) });
  }
  const unlisted = duplicates.length - MAX_DUPLICATE_NOTICES;
  if (unlisted > 0) notices.push({ message: `${unlisted} more keys are duplicates`, location: source.locate([]) });
  return source;
}

function parseText(text: string, file: string | undefined, utf8: Buffer | undefined): Parsed {
  if (!OPENS_AS_JSON.test(text)) return parseYaml(text, file);
  try {
    return parseJsonFile(text, file, utf8);
  } catch (jsonError) {
    if (file?.toLowerCase().endsWith('.json')) throw jsonError;
    try {
      // YAML's flow style also opens with a brace.
      return parseYaml(text, file);
    } catch (yamlError) {
      throw /^\s*(\{\s*"|\/)/.test(text) ? jsonError : yamlError;
    }
  }
}
