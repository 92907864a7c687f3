// The parse floor: a process that only reads and parses both files.
import { readFileSync } from 'node:fs';

const files = process.argv.slice(2);
const parse = files[0].endsWith('.json') ? JSON.parse : (await import('js-yaml')).load;
const documents = files.map((file) =>
  parse(readFileSync(file, 'utf8'), parse === JSON.parse ? undefined : { json: true }),
);
console.log(documents.length);
