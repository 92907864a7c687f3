import type { Both } from '../../../support/both.js';
import { unique } from '../../../support/collections.js';
import { Kind } from '../../kinds.js';
import { DECLARED_ELSEWHERE, type Keywords, omit, type Schema } from '../../schema.js';
import { allowedKinds, amended, mapInPlace, writtenConjuncts, writtenInPlace } from '../letter.js';
import type { Idiom } from './idiom.js';

const CONDITIONAL_OR_MAP_KEYWORDS = ['if', 'dependentSchemas', 'patternProperties', 'additionalProperties'] as const;

type DeclaredField = [name: string, schema: Schema];

function declaredFields(parts: readonly Keywords[]): DeclaredField[] {
  return parts.flatMap(({ properties }) => [...(properties ?? [])]);
}

function writtenKeywords(schemas: readonly Schema[]): Keywords[] {
  return schemas.map(({ letter }) => letter);
}

function isFalse({ letter }: Schema): boolean {
  return letter.kinds === 0 || (letter.not !== undefined && Object.keys(letter.not.letter).length === 0);
}

/** What a schema object demands of the fields that it does not declare. */
function restOf({ additionalProperties, unevaluatedProperties, properties }: Keywords): Schema | undefined {
  // `properties: {id: {}}` beside `additionalProperties: false` picks `id` from the inherited fields, and means to refuse the rest.
  const isPick = properties?.size && [...properties.values()].every(({ letter }) => Object.keys(letter).length === 0);
  return isPick ? undefined : (additionalProperties ?? unevaluatedProperties);
}

/** The names of the fields that some of the parts rule out only by not declaring them. */
function ruledOut(fields: readonly DeclaredField[], parts: readonly Keywords[]): string[] {
  const rulesOut = (part: Keywords, [name, field]: DeclaredField): boolean => {
    const rest = part.properties?.has(name) ? undefined : restOf(part);
    return rest !== undefined && (isFalse(rest) || !(allowedKinds(rest) & allowedKinds(field) & ~Kind.null));
  };
  const limiting = parts.filter(restOf);
  return unique(fields.filter((field) => limiting.some((part) => rulesOut(part, field))).map(([name]) => name)).sort();
}

function withNames(keywords: Keywords, names: readonly string[]): Keywords {
  const missing = names.filter((name) => !keywords.properties?.has(name));
  if (missing.length === 0) return keywords;
  const exempt = missing.map((name): DeclaredField => [name, DECLARED_ELSEWHERE]);
  return { ...keywords, properties: new Map([...(keywords.properties ?? []), ...exempt]) };
}

/** Exempts the first list of names in a schema object and its `allOf` members, and the second in their variants. */
function letThrough(keywords: Keywords, isLimiting: boolean, names: Both<readonly string[]>): Keywords {
  return mapInPlace(isLimiting ? withNames(keywords, names[0]) : keywords, (member) => {
    const inner = keywords.allOf?.includes(member) ? names : ([names[1], names[1]] as const);
    if (inner.flat().length === 0 || !writtenKeywords(writtenInPlace([member])).some(restOf)) return member;
    const amend = (own: Keywords): Keywords => letThrough(own, restOf(member.letter) !== undefined, inner);
    return amended(member, `lets through ${JSON.stringify(inner)}`, amend);
  });
}

export const OTHER_FIELD_IDIOMS = {
  'closed-parent': {
    written: '`additionalProperties` that rules out fields which a child, a parent or a variant declares',
    meant: 'It holds only for fields that none of them declares',
    writers: 'Azure, Swashbuckle, NSwag',
    example: [
      'allOf: [{ type: object, additionalProperties: false }, { properties: { id: { type: string } } }]',
      '{ type: object, properties: { id: { type: string } }, additionalProperties: false }',
    ],
    rewrite(keywords) {
      const { allOf = [], anyOf = [], oneOf = [], properties, additionalProperties } = keywords;
      const hasFields = (properties ?? additionalProperties) !== undefined;
      if (allOf.length + Number(anyOf.length + oneOf.length > 0) + Number(hasFields) < 2) return undefined;
      const variants = [...anyOf, ...oneOf];
      const own = omit(keywords, ['unevaluatedProperties']);
      const shared = [own, ...writtenKeywords(writtenConjuncts(allOf))];
      const inVariants = writtenKeywords(writtenInPlace([...allOf, ...variants])).filter(
        (part) => !shared.includes(part),
      );
      // Closed variants may shut out each other's fields on purpose, to exclude one another.
      const contested = new Set(declaredFields(inVariants).map(([name]) => name));
      const forShared = shared.some(restOf) ? ruledOut(declaredFields([...shared, ...inVariants]), shared) : [];
      const forVariants = ruledOut(declaredFields(shared), inVariants).filter((name) => !contested.has(name));
      if (forShared.length + forVariants.length === 0) return undefined;
      return letThrough(keywords, restOf(own) !== undefined, [forShared, forVariants]);
    },
  },
  'catch-all-pattern': {
    written: '`patternProperties` for `.*` alone',
    meant: 'A map',
    writers: 'TypeBox',
    example: [
      '{ type: object, patternProperties: { "^(.*)$": { type: string } } }',
      '{ type: object, additionalProperties: { type: string } }',
    ],
    rewrite(keywords) {
      if (keywords.patternProperties?.size !== 1 || keywords.properties) return undefined;
      const [[pattern = '', values] = []] = keywords.patternProperties;
      const isMap = /^\^?\(?\.[*+]\)?\$?$/.test(pattern);
      return isMap ? { ...omit(keywords, ['patternProperties']), additionalProperties: values } : undefined;
    },
  },
  'map-of-bare-objects': {
    written: 'A received map of bare `type: object` that becomes a map of anything',
    meant: 'The same map',
    writers: 'springdoc, go-swagger',
    example: ['{ type: object, additionalProperties: { type: object } }', '{ type: object, additionalProperties: {} }'],
    isReceivedOnly: true,
  },
  'unevaluated-map': {
    written: '`unevaluatedProperties` with a schema, and no condition or variant with fields beside it',
    meant: 'A map, as with `additionalProperties`',
    writers: 'TypeSpec',
    example: [
      '{ type: object, unevaluatedProperties: { type: string } }',
      '{ type: object, additionalProperties: { type: string } }',
    ],
    rewrite(keywords) {
      const { unevaluatedProperties: values, allOf = [] } = keywords;
      if (!values || isFalse(values)) return undefined;
      const inherited = writtenKeywords(writtenConjuncts(allOf));
      const unions = [keywords, ...inherited].flatMap(({ anyOf = [], oneOf = [] }) => [...anyOf, ...oneOf]);
      const variants = writtenKeywords(writtenInPlace(unions));
      const isPlain = (part: Keywords): boolean =>
        CONDITIONAL_OR_MAP_KEYWORDS.every((key) => !(key in part)) &&
        (part === keywords || !part.unevaluatedProperties);
      if (![keywords, ...inherited, ...variants].every(isPlain) || declaredFields(variants).length) return undefined;
      const map = { ...omit(keywords, ['unevaluatedProperties']), additionalProperties: values };
      return withNames(
        map,
        declaredFields(inherited).map(([name]) => name),
      );
    },
  },
} satisfies Record<string, Idiom>;
