// The least that any reader of a log does: stream it, and split it into lines.
import { createReadStream } from 'node:fs';

let [lines, rest] = [0, ''];
for await (const chunk of createReadStream(process.argv[2], 'utf8')) {
  const parts = (rest + chunk).split('\n');
  rest = parts.pop();
  lines += parts.length;
}
console.log(lines);
