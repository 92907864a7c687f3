import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compareWithTraffic } from '../../src/index.js';
import { validator } from '../helpers/oracle.js';
import { dice, likelyValue, randomEdit, randomSchema } from '../helpers/random-schemas.js';
import { har, log, summaryOf } from '../helpers/recordings.js';
import { json, object, ref, withOperation } from '../helpers/specs.js';

const RUNS = Number(process.env.RUNS ?? 40);
const SEED = Number(process.env.SEED ?? 1);
const SAMPLES = 30;
const NAMES = ['First', 'Second'];

/** Ajv departs from the standard on these. */
const misleadsAjv = (schemas) => /"(contains|unevaluated\w+)"/.test(JSON.stringify(schemas));

/** Ajv's own code fails on some uses of `patternProperties`. Such a case is passed over. */
const unlessItThrows = (validate) => (value) => {
  try {
    return validate(value);
  } catch {
    return fc.pre(false);
  }
};

const leafOf = ({ subject }) => JSON.stringify(subject.name?.split('.').at(-1));

/** Each of two parts of a request is edited, so that a verdict on the wrong one shows. */
interface Case {
  specs: object[];
  /** Calls that the old version takes, each with the parts that the new one refuses. */
  calls: { sent: object; refused: string[]; text: string }[];
  record(...sent: object[]): object;
  partOf(change): string;
}

function bodyCase(d): Case {
  const old = Object.fromEntries(NAMES.map((name) => [name, randomSchema(d)]));
  const next = Object.fromEntries(NAMES.map((name) => [name, randomEdit(d, old[name])]));
  // A random schema refers to itself as `Root`.
  const versions = [old, next].map((schemas) =>
    Object.fromEntries(
      NAMES.map((name) => [name, JSON.parse(JSON.stringify(schemas[name]).replaceAll('/Root', `/${name}`))]),
    ),
  );
  fc.pre(!misleadsAjv(versions));
  const body = object(Object.fromEntries(NAMES.map((name) => [name, ref(name)])));
  const parts = NAMES.map((name) => {
    const [before, after] = versions.map((schemas) =>
      unlessItThrows(validator(ref(name), { components: { schemas } })),
    );
    const values = Array.from({ length: SAMPLES }, () => likelyValue(d, d.pick([old, old, next])[name], old[name]));
    return { name, after, values: values.filter(before) };
  });
  const calls = Array.from({ length: 4 }, () => {
    const chosen = parts
      .filter(({ values }) => values.length && d.chance(0.8))
      .map((part) => ({ ...part, value: d.pick(part.values) }));
    const sent = { line: 'POST /things', body: Object.fromEntries(chosen.map(({ name, value }) => [name, value])) };
    return {
      sent,
      refused: chosen.filter(({ after, value }) => !after(value)).map(({ name }) => name),
      text: JSON.stringify(sent.body),
    };
  });
  return {
    specs: versions.map((schemas) => withOperation({ requestBody: json(body) }, { components: { schemas } })),
    calls,
    record: har,
    partOf: ({ location, subject }) =>
      /(?:schemas|properties)\/(First|Second)/.exec(JSON.stringify(location))?.[1] ??
      NAMES.find((name) => subject.name?.startsWith(name)),
  };
}

function queryCase(d): Case {
  const types = NAMES.map(() => d.pick(['integer', 'string']));
  const pool = (type) => (type === 'integer' ? [-1, 0, 1, 2, 5, 10, 100] : ['a', 'b', 'ab', 'a b', 'é&', 'abc/d']);
  const some = (keywords) => Object.fromEntries(Object.entries(keywords).filter(() => d.chance(0.3)));
  const parameterOf = (name, type, isList) => {
    const values = pool(type);
    const limits =
      type === 'integer'
        ? { minimum: d.pick([0, 1, 2]), maximum: d.pick([5, 10]), multipleOf: d.pick([2, 5]) }
        : { minLength: d.pick([1, 2]), maxLength: d.pick([2, 3]), pattern: d.pick(['^a', 'b$']) };
    const item = { type, ...some({ ...limits, enum: [values[1], ...values.slice(2).filter(() => d.chance(0.6))] }) };
    const schema = isList ? { type: 'array', items: item, ...some({ maxItems: 1, uniqueItems: true }) } : item;
    return { name, in: 'query', required: d.chance(0.3), explode: isList !== 'joined', schema };
  };
  const lists = NAMES.map(() => d.pick([false, false, 'joined', 'repeated']));
  const versions = [0, 1].map(() => NAMES.map((name, index) => parameterOf(name, types[index], lists[index])));
  const takes = ({ required, schema }, value) => (value === undefined ? !required : validator(schema)(value));
  const calls = Array.from({ length: 8 }, () => {
    const values = types.map((type, index) => {
      const items = Array.from({ length: d.pick([1, 2]) }, () => d.pick(pool(type)));
      return d.chance(0.3) ? undefined : lists[index] ? items : items[0];
    });
    const query = values.flatMap((value, index) => {
      const texts = [value ?? []].flat().map(encodeURIComponent);
      return (lists[index] === 'joined' && texts.length ? [texts.join()] : texts).map(
        (text) => `${NAMES[index]}=${text}`,
      );
    });
    const refusedBy = (version) => NAMES.filter((_, index) => !takes(version[index], values[index]));
    const line = `POST /things?${query.join('&')}`;
    return refusedBy(versions[0]).length ? [] : [{ sent: { line }, refused: refusedBy(versions[1]), text: line }];
  }).flat();
  return {
    specs: versions.map((parameters) => withOperation({ parameters })),
    calls,
    record: log,
    partOf: ({ subject }) => NAMES.find((name) => subject.name.startsWith(name)),
  };
}

it.each([
  ['bodies in a HAR', bodyCase],
  ['queries in a log', queryCase],
])(
  'agrees with Ajv on %s, and on their summary',
  async (_, makeCase) => {
    const faults = [];
    const totals = { recording: { breaks: 0, exposed: 0, unused: 0 }, summary: { breaks: 0, exposed: 0, unused: 0 } };
    const property = fc.asyncProperty(dice, async (d) => {
      const { specs, calls, record, partOf } = makeCase(d);
      fc.pre(calls.length > 0);
      const [old, next] = specs;
      for (const batch of [calls.slice(0, 1), calls]) {
        const recording = record(...batch.map(({ sent }) => sent));
        for (const [source, traffic] of Object.entries({ recording, summary: await summaryOf(old, recording) })) {
          const { changes } = await compareWithTraffic(old, next, { traffic: [traffic] });
          const alarms = changes.filter(({ usage }) => usage);
          const fault = (what) =>
            faults.push(JSON.stringify({ what, source, specs, calls: batch.map(({ text }) => text) }));
          for (const { usage } of alarms) totals[source][usage.verdict]++;
          for (const part of NAMES) {
            const own = alarms.filter((change) => partOf(change) === part);
            const refused = batch.filter((call) => call.refused.includes(part)).length;
            // A new optional field is no alarm, though it may refuse what was sent under its name before it was declared.
            const newFields = changes
              .filter((change) => change.rule === 'field-added' && !change.usage && partOf(change) === part)
              .map(leafOf);
            const isHit = batch.some(
              (call) => call.refused.includes(part) && !newFields.some((field) => call.text.includes(field)),
            );
            if (isHit && own.length && own.every(({ usage }) => usage.verdict === 'unused'))
              fault(`${part} is not unused`);
            for (const change of own.filter(({ usage }) => usage.verdict === 'breaks')) {
              const { rule, usage } = change;
              // A field that is gone breaks those who send it, though a validator may let it pass.
              const users = /^field-re(moved|named)$/.test(rule)
                ? batch.filter(({ text }) => text.includes(leafOf(change))).length
                : 0;
              if (usage.calls > refused + users) fault(`${rule} of ${part} does not break ${usage.calls}`);
            }
          }
        }
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
    if (process.env.RUNS) console.log(totals, faults.length);
    expect(
      faults
        .sort((a, b) => a.length - b.length)
        .slice(0, 6)
        .join('\n'),
    ).toBe('');
    // Calling everything exposed would pass the rest.
    const { recording, summary } = totals;
    expect(recording.exposed).toBeLessThan(Math.min(recording.breaks, recording.unused));
    expect(Math.min(summary.breaks, summary.unused)).toBeGreaterThan(RUNS / 20);
  },
  RUNS * 3000,
);
