import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** Model-written and model-labelled pairs. Those of `generated.json.gz` are what real generators made of model-written code. */
export function casesIn(name) {
  const bytes = readFileSync(`fixtures/cases/${name}`);
  return JSON.parse(String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes));
}
