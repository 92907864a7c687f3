import { filledText, type LogRecord, targetOf } from './fields.js';
import { dayIn } from './values.js';

type LinePart = 'method' | 'target' | 'status' | 'userAgent' | 'host' | 'time';

/** What `<name>` stands for in a format. */
const LINE_PARTS: Record<LinePart, string> = {
  method: '[A-Z][A-Z-]+',
  target: '[^ ]+',
  status: '\\d{3}|-1?|0',
  // Only the first product names the client.
  userAgent: '[^ "]*',
  host: '[^ "]*',
  time: '\\d\\d/\\w{3}/\\d{4}',
};

/** A last group that never matches, for the parts that a format lacks. Reading past the groups would be slow. */
const NO_MATCH = '(\\b\\B)?';
const QUOTED = '"[^"\\\\]*(?:\\\\.[^"\\\\]*)*"';
const REQUEST = '"<method> <target>(?: HTTP/[\\d.]+| -)? ?"';
const SEPARATOR = '"?[,;\\t|] ?"?';

/** The first that fits is taken. Most are found anywhere in a line, so that a prefix from syslog or Docker does no harm. */
const LINE_FORMATS = Object.entries({
  // nginx, Apache, Traefik, gunicorn, morgan
  combined: `\\[<time>[^\\]]{0,32}\\] ${REQUEST} <status> [\\d-]+ ${QUOTED} "<userAgent>`,
  envoy: `\\] ${REQUEST} <status> .{1,999}? [\\d-]+ [\\d-]+ "[^"]*" "<userAgent>[^"]*" "[^"]*" "<host>"`,
  // The load balancer's status, then the target's.
  awsLoadBalancer: ` <status> (?:\\d+|-) \\d+ \\d+ ${REQUEST}(?: "<userAgent>)?`,
  haproxy: `/\\+?\\d+ <status> \\+?\\d+ \\S+ \\S+ \\S{4} [\\d/+]+ \\d+/\\d+ (?:\\{[^}]*\\} )*${REQUEST}`,
  // Also uvicorn, Django, and API Gateway, whose HTTP APIs write the method twice.
  common: `"<method> (?:[A-Z]+ )?<target>(?: HTTP/[\\d.]+)?" <status>(?![^ \\r])`,
  // It has no header. Only the columns from the method to the status are the same in all versions.
  apiGatewayCsv: `${SEPARATOR}<method>${SEPARATOR}(?:[A-Z]+ )?(?=[^ ,;\\t|]+${SEPARATOR}HTTP/)<target>${SEPARATOR}HTTP/[\\d.]+${SEPARATOR}<status>(?!\\d)`,
  // `dev`, `short` and `tiny`
  morgan: '(?:^|[ \\t])<method> <target>(?: HTTP/[\\d.]+)? <status>(?![^ \\r]| ms)',
  gin: '\\| <status> \\|[^|]+\\|[^|]+\\| +<method> +"<target>"',
}).map(([layout, template]) => {
  const order = [...template.matchAll(/<(\w+)>/g)].map(([, part]) => part);
  const groupOf = (part: LinePart): number => (order.includes(part) ? order.indexOf(part) : order.length) + 1;
  return {
    layout,
    pattern: new RegExp(template.replace(/<(\w+)>/g, (_, part: LinePart) => `(${LINE_PARTS[part]})`) + NO_MATCH),
    // Numbered groups, since named ones slow a long log down.
    groups: Object.fromEntries(Object.keys(LINE_PARTS).map((part) => [part, groupOf(part as LinePart)])) as Record<
      LinePart,
      number
    >,
  };
});

/** Apache's `vhost_combined` starts with the host and port. */
const VIRTUAL_HOST = /^([a-z][\w.-]*):\d+ \S+ \S+ \S+ \[/i;

/** Reads a line whose fields have no names. `skip` takes another request that shares the line, as a newline was lost. */
export function recordInLine(line: string, skip: (text: string) => void): LogRecord | undefined {
  for (const { layout, pattern, groups } of LINE_FORMATS) {
    const found = pattern.exec(line);
    const target = found && targetOf(withoutEscapes(found[groups.target] as string));
    if (!target) continue;
    const end = found.index + found[0].length;
    if (line.includes('HTTP/', end)) skip(line.slice(end));
    // The first one was cut somewhere after its last slash.
    if (line.indexOf('"') < found.index && /"[A-Z]{3,7} [/h]/.test(line.slice(0, found.index)))
      skip(line.slice(0, line.lastIndexOf('/', found.index) + 1));
    const host = found[groups.host] ?? (line.charCodeAt(0) > 0x39 ? VIRTUAL_HOST.exec(line)?.[1] : undefined);
    return {
      layout,
      method: found[groups.method],
      target,
      status: Math.max(0, Number(found[groups.status]) || 0),
      userAgent: found[groups.userAgent],
      host: filledText(host)?.toLowerCase(),
      time: dayIn(found[groups.time] ?? line.slice(0, line.indexOf(found[groups.target] as string))),
    };
  }
  return undefined;
}

/** nginx and Apache write a byte that is not printable as `\xHH`. */
function withoutEscapes(target: string): string {
  return target.includes('\\') ? target.replace(/\\(x|["\\])/g, (_, mark) => (mark === 'x' ? '%' : mark)) : target;
}
