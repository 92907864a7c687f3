import fc from 'fast-check';
import { expect, it } from 'vitest';
import { validator, validatorAsMeant } from '../../helpers/oracle.js';
import { dice, likelyValue, randomEdit, randomSchema, subschemas } from '../../helpers/random-schemas.js';
import { compare, PLACES, ref } from '../../helpers/specs.js';

const RUNS = Number(process.env.RUNS ?? 500);
const SEED = Number(process.env.SEED ?? 1);
const SAMPLES = 120;

/** Where Ajv departs from JSON Schema 2020-12, and so cannot judge. */
function misleadsAjv(root) {
  const uses = (schema, ...keywords) => subschemas(schema).some((inner) => keywords.some((key) => key in inner));
  return subschemas(root).some(
    (schema) =>
      // It skips `contains` on a short array beside `prefixItems`.
      ('prefixItems' in schema && uses(schema, 'contains')) ||
      // It takes `contains` to evaluate every item, and loses track of what conditional branches evaluate.
      ('unevaluatedItems' in schema && uses(schema, 'contains', 'if', 'anyOf', 'oneOf')) ||
      ('unevaluatedProperties' in schema && uses(schema, 'if', 'dependentSchemas')),
  );
}

/** For an empty array inside another value, Ajv reuses the result of `contains` from the array before it. */
const hasInnerEmptyArray = (value) => /.\[\]/.test(JSON.stringify(value));

const keysIn = (value) =>
  typeof value === 'object' && value
    ? [...(Array.isArray(value) ? [] : Object.keys(value)), ...Object.values(value).flatMap(keysIn)]
    : [];

/** Whether a documented convention, and not containment, lets this value go. */
function isConventional(value, changes, own, other) {
  const keys = keysIn(value);
  // Nobody sends or gets a field that their version does not declare.
  const declaredIn = (root) => subschemas(root).flatMap((schema) => Object.keys(schema.properties ?? {}));
  const cameOrWent = changes.filter(({ rule }) => /^field-(added|removed)$/.test(rule));
  if (cameOrWent.some(({ subject }) => keys.some((key) => subject.name.endsWith(key)))) return true;
  if (keys.some((key) => declaredIn(other).includes(key) && !declaredIn(own).includes(key))) return true;
  // So variants that overlap only on undeclared fields do not count either.
  const loosened = structuredClone(other);
  for (const schema of subschemas(loosened).filter(({ oneOf }) => oneOf)) {
    schema.allOf = [...(schema.allOf ?? []), { anyOf: schema.oneOf }];
    delete schema.oneOf;
  }
  // Nor do limits on the number and the names of fields that only undeclared ones break.
  for (const schema of subschemas(loosened).filter(({ properties }) => properties)) {
    delete schema.maxProperties;
    delete schema.propertyNames;
  }
  const isDeclared = (key) => typeof own === 'object' && key in (own.properties ?? {});
  return !keys.every(isDeclared) && accepting(loosened)(value);
}

const isAboutImpossible = ({ message }) => message.startsWith('Nothing satisfies');
const accepting = (Root) => validator(ref('Root'), { components: { schemas: { Root } } });

it('never calls an edit safe when Ajv finds a lost value, and never shows a counterexample that Ajv disputes', () => {
  const totals = { edits: 0, undecided: 0, breaks: 0, proved: 0 };
  const faults = [];
  const property = fc.property(dice, (d) => {
    const old = randomSchema(d);
    const next = randomEdit(d, old);
    const side = d.pick(['request', 'response']);
    fc.pre(JSON.stringify(old) !== JSON.stringify(next) && !misleadsAjv(old) && !misleadsAjv(next));
    const diff = compare(PLACES[side](ref('Root'), { Root: old }), PLACES[side](ref('Root'), { Root: next }));
    const changes = diff.changes.filter(({ scope }) => scope === 'wire');
    const [own, other] = side === 'request' ? [old, next] : [next, old];
    const [accepts, alsoAccepts] = [own, other].map(accepting);
    const usesContains = JSON.stringify([old, next]).includes('"contains"');
    const isJudged = (value) => !usesContains || !hasInnerEmptyArray(value);
    const isLost = (value) => {
      try {
        return accepts(value) && !alsoAccepts(value);
      } catch {
        // The code that Ajv generates to track evaluated fields throws on some schemas.
        return fc.pre(false);
      }
    };
    const fault = (what, value) => faults.push(JSON.stringify({ what, side, old, next, value }));

    const breaks = changes.filter((change) => change.severity !== 'info' && change.endpoints.length > 0);
    for (const { counterexample } of breaks) {
      if (counterexample && isJudged(counterexample.value) && !isLost(counterexample.value))
        fault('disputed', counterexample.value);
    }
    // A schema that took nothing is compared part by part, so its repair brings values without being a break.
    if (breaks.length === 0 && !(side === 'response' && diff.notices.some(isAboutImpossible))) {
      const [means, alsoMeans] = [own, other].map(validatorAsMeant);
      const isLostAsMeant = (value) => means(value) !== false && alsoMeans(value) !== true;
      const samples = Array.from({ length: SAMPLES }, () => likelyValue(d, d.chance(0.7) ? own : other, own));
      const lost = samples
        .filter(isJudged)
        .find((value) => isLost(value) && isLostAsMeant(value) && !isConventional(value, changes, own, other));
      if (lost !== undefined) fault('lost', lost);
    }
    // No value is refused when an optional field goes, and none is sent under an impossible schema: nothing to prove.
    const provable = breaks.filter(
      ({ severity, rule }) =>
        rule !== 'schema-impossible' && (severity === 'error' || !/^field-(removed|renamed)$/.test(rule)),
    );
    totals.edits++;
    totals.undecided += Number(breaks.some((change) => change.details?.undecided));
    totals.breaks += provable.length;
    totals.proved += provable.filter((change) => change.counterexample).length;
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
  if (process.env.RUNS) console.log(totals);
  expect(faults.join('\n')).toBe('');
  expect(totals.undecided / totals.edits).toBeLessThan(0.03);
  expect(totals.proved / totals.breaks).toBeGreaterThan(0.9);
});
