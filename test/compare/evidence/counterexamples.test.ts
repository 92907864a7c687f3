import { describe, expect, it } from 'vitest';
import { Differ } from '../../../src/index.js';
import { alarmsOf } from '../../helpers/guide.js';
import { validator } from '../../helpers/oracle.js';
import { api, INTEGER, json, object, ref, request, response, STRING } from '../../helpers/specs.js';

const to = (name) => ref(name).$ref;
const Dog = { allOf: [ref('Pet'), object({ bark: STRING }, ['bark'])] };
const family = (mapping, lives = INTEGER, propertyName = 'kind') => ({
  Pet: { ...object({ [propertyName]: STRING }, [propertyName]), discriminator: { propertyName, mapping } },
  Cat: { allOf: [ref('Pet'), object({ lives }, ['lives'])] },
  Dog,
});
const MAPPING = { cat: to('Cat'), dog: to('Dog') };
const OWNER = object({ pets: { type: 'array', items: ref('Pet') } });
const proofOf = (old, next) => alarmsOf(old, next).find(({ counterexample }) => counterexample)?.counterexample;

/** Ajv's verdict on a value, for the subtype that its tag selects. */
function takes(document, pet) {
  const { propertyName, mapping = {} } = document.components.schemas.Pet.discriminator;
  const target =
    mapping[pet[propertyName]] ?? (pet[propertyName] in document.components.schemas && to(pet[propertyName]));
  return Boolean(target) && validator({ $ref: target }, document)(pet);
}

describe.each([
  ['a parent', ref('Pet'), (value) => value],
  ['a list of parents', OWNER, (value) => value.pets[0]],
  ['a union', { oneOf: [ref('Cat'), ref('Dog')] }, (value) => value],
])('a counterexample for %s', (_, body, petIn) => {
  it.each([
    ['a subtype that takes less', family(MAPPING), family(MAPPING, { ...INTEGER, maximum: 9 })],
    ['one known by its name', family(undefined), family(undefined, { ...INTEGER, maximum: 9 })],
    ['a renamed tag', family(MAPPING), family({ feline: to('Cat'), dog: to('Dog') })],
    ['another tag field', family(MAPPING), family(MAPPING, INTEGER, 'species')],
  ])('proves %s', (_, before, after) => {
    const [wide, narrow] = [request(body, before), request(body, after)];
    const sent = petIn(proofOf(wide, narrow).value);
    expect([takes(wide, sent), takes(narrow, sent)]).toEqual([true, false]);
    const received = petIn(proofOf(response(body, after), response(body, before)).value);
    expect([takes(wide, received), takes(narrow, received)]).toEqual([true, false]);
  });
});

it('proves that a subtype is gone, and offers no other', () => {
  const { Dog: _, ...rest } = family({ cat: to('Cat') });
  const [{ counterexample, example }] = alarmsOf(request(ref('Pet'), family(MAPPING)), request(ref('Pet'), rest));
  expect([counterexample.value, counterexample.pointer, example]).toEqual([
    { kind: 'dog', bark: 'example' },
    '/kind',
    undefined,
  ]);
});

it("keeps a renamed tag's other fields in the example", () => {
  const renamed = family({ feline: to('Cat'), dog: to('Dog') });
  const [{ example }] = alarmsOf(request(ref('Pet'), family(MAPPING)), request(ref('Pet'), renamed));
  expect([example.before.body, example.after.body]).toEqual([
    { kind: 'cat', lives: 1 },
    { kind: 'feline', lives: 1 },
  ]);
});

it('gives a body a true tag where the edit is elsewhere', () => {
  const spec = (maximum) =>
    request(object({ pet: ref('Pet'), age: { ...INTEGER, maximum } }, ['pet']), family(MAPPING));
  const [{ counterexample, example }] = alarmsOf(spec(9), spec(5));
  for (const { pet } of [counterexample.value, example.before.body, example.after.body])
    expect(pet).toEqual({ kind: 'cat', lives: 1 });
});

it('proves an edit inside a renamed field', () => {
  const spec = (outer, inner) => request(object({ [outer]: object({ [inner]: INTEGER }, [inner]) }, [outer]));
  const alarms = alarmsOf(spec('max_heat', 'in_kelvin'), spec('maxHeat', 'inKelvin'));
  expect(alarms.map(({ counterexample }) => counterexample.pointer).sort()).toEqual([
    '/max_heat',
    '/max_heat/in_kelvin',
  ]);
  for (const { example } of alarms) expect(example.after.body).toEqual({ maxHeat: { inKelvin: 1 } });
});

it('proves each inline copy of an edit, and shows one large payload for them all', () => {
  const filler = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`field${index}`, STRING]));
  const payload = (name, state) => object({ ...filler, [name]: object({ state }) }, Object.keys(filler));
  const spec = (state) =>
    api({
      paths: Object.fromEntries(
        ['a', 'b'].map((name) => [`/${name}`, { get: { responses: { 200: json(payload(name, state)) } } }]),
      ),
    });
  const alarms = alarmsOf(spec(STRING), spec({ type: ['string', 'null'] }));
  expect(alarms.map(({ counterexample, example }) => [counterexample.pointer, example?.pointer])).toEqual([
    ['/a/state', '/a/state'],
    ['/b/state', undefined],
  ]);
});

it('builds only what is shown, and judges the same', () => {
  const pair = [request(object({ n: INTEGER })), request(object({ n: { ...INTEGER, maximum: 5 } }))];
  const [[all], [proved], [bare]] = [undefined, 'proofs', 'none'].map(
    (evidence) => new Differ({ evidence }).compare(...pair).changes,
  );
  const { example, counterexample, ...verdict } = all;
  expect([example.after.body, proved, bare]).toEqual([{ n: 5 }, { ...verdict, counterexample }, verdict]);
});
