import type { Json } from '../../support/json.js';
import type { ChangeOf } from '../change.js';
import { isDate, isUnstable } from '../lifecycle.js';
import { firstFew, isOrAre, sentence, setting } from '../phrases.js';
import type { Advising, Predicate, Rules } from '../rule.js';
import { code, type Line, say, separated } from '../text.js';
import { error, INFO, warning } from '../verdicts.js';
import { asLostComponent, asLostName, BREAKS_CODE } from './generated-code.js';

const sunset = (date: string): string => `deprecated: true\nx-sunset: ${date}`;
const schemas = (...members: string[]): string => `components: { schemas: { ${members.join(', ')} } }`;
const [USER, PERSON] = ['User: { type: object }', 'Person: { type: object }'];

const NOUNS = new Map([
  ['externalDocs', 'documentation link'],
  ['termsOfService', 'terms of service'],
  ['bearerFormat', 'token format'],
]);
const verbOf = ({ before, after }: ChangeOf): string =>
  before === undefined ? 'added' : after === undefined ? 'removed' : 'changed';
const describeKey = (change: ChangeOf<'info-changed' | 'description-changed'>): Line =>
  say`${NOUNS.get(change.details.keyword) ?? change.details.keyword} ${verbOf(change)}`;
const namesIn = (list: Json | undefined): string[] => [list ?? []].flat().map(String);

/** For what belongs to the operation as a whole: "Operation ID changed from `a` to `b`". */
function describeName(name: string, { before, after }: ChangeOf): Predicate {
  const [old = [], next = []] = [before, after].map((names) => firstFew(namesIn(names).map(code)));
  if (old.length === 0) return sentence(say`${name} set to ${next}`);
  return sentence(next.length ? say`${name} changed from ${old} to ${next}` : say`${name} ${old} removed`);
}

function describeInfo(change: ChangeOf<'info-changed'>): Predicate | Line {
  const halves = (['added', 'removed'] as const).flatMap((type) => {
    const names = namesIn(change.details[type]);
    return names.length ? [say`${firstFew(names.map(code))} ${type}`] : [];
  });
  return halves.length ? sentence(say`Tags ${separated(halves, '; ')}`) : describeKey(change);
}

function stopUsingBefore(date: string | undefined, { it, isBrief }: Advising): Line {
  return say`Stop using ${it}${date && !isBrief ? ` before ${date}` : ''}`;
}

export const METADATA_RULES = {
  deprecated: {
    type: 'modified',
    scope: 'wire',
    summary: 'Newly deprecated. Error if its sunset is missing or nearer than a set `minNoticeDays`.',
    example: ['operation', 'deprecated: false', sunset('2031-01-01')],
    groupsBy: 'endpoint family',
    section: 'deprecations',
    describe: ({ details }) => ({
      line: ['deprecated'],
      remark: details?.sunset ? [`, to be removed on ${details.sunset}`] : undefined,
    }),
    advise: ({ details }, step) => stopUsingBefore(details?.sunset, step),
    remedy: {
      text: 'Give it an x-sunset date that leaves clients the notice that the policy asks for.',
      releases: [sunset('2099-01-01')],
    },
    traffic: { call: 'use is exposed', sent: 'is there' },
  },
  undeprecated: {
    type: 'modified',
    scope: 'wire',
    summary: 'No longer deprecated.',
    example: ['operation', 'deprecated: true', 'deprecated: false'],
    groupsBy: 'endpoint family',
    describe: (_, voice) => say`${isOrAre(voice)} no longer deprecated`,
  },
  'sunset-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another `x-sunset`. Error if earlier; warning if gone.',
    example: ['operation', sunset('2031-01-01'), sunset('2030-01-01')],
    section: 'deprecations',
    judge: ({ before, after }) => {
      if (!isDate(before)) return INFO;
      if (!isDate(after)) return warning('Without the date, it may be removed sooner than clients were promised.');
      return after < before ? error('Clients have less time than they were promised.') : INFO;
    },
    describe: (change, voice) => setting('sunset date', change, voice),
    advise: ({ after }, step) => stopUsingBefore(after, step),
    remedy: { text: 'Keep the sunset date that was promised, or give a later one.', releases: [sunset('2032-01-01')] },
    traffic: { call: 'use is exposed', sent: 'is there' },
  },
  'stability-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another `x-stability-level`. Warning if newly `draft` or `alpha`.',
    example: ['operation', 'x-stability-level: stable', 'x-stability-level: alpha'],
    judge: ({ before, after }) =>
      isUnstable(after) && !isUnstable(before) ? warning('It may now change without notice.') : INFO,
    describe: (change, voice) => setting('stability level', change, voice),
    advise: (_, { it }) => say`Expect ${it} to change without notice`,
    remedy: {
      text: 'Leave it stable. To retire it, mark it deprecated with an x-sunset date.',
      releases: [`x-stability-level: stable\n${sunset('2099-01-01')}`],
    },
    traffic: { call: 'use is exposed', sent: 'is there' },
  },
  'operation-id-changed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'Another `operationId`. Error under `sdk`.',
    example: ['operation', 'operationId: getUsers', 'operationId: listUsers'],
    section: 'other',
    listedAs: 'Operation IDs',
    breaksCode: () => BREAKS_CODE,
    describe: (change) => describeName('Operation ID', change),
    advise: ({ before, after }, { it, isBrief }) =>
      before === undefined || after === undefined || isBrief
        ? say`In generated clients, use the new name of the method for ${it}`
        : say`In generated clients, call ${code(String(after))} instead of ${code(String(before))}`,
    remedy: {
      text: 'Keep the operationId, and put the better name in the summary.',
      releases: ['operationId: getUsers\nsummary: List users'],
    },
    traffic: { call: 'any call is exposed' },
  },
  'tags-changed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'Other tags. Error under `sdk` if the first differs.',
    example: ['operation', 'tags: [Users]', 'tags: [People]'],
    section: 'other',
    listedAs: 'Tags',
    breaksCode: ({ before, after }) => (namesIn(before)[0] === namesIn(after)[0] ? undefined : BREAKS_CODE),
    describe: (change) => describeName('Tags', change),
    advise: ({ after }, { it }) => {
      const [tag] = namesIn(after);
      return say`In generated clients, look for ${it} under ${tag === undefined ? 'the default group' : code(tag)}`;
    },
    remedy: { text: 'Keep the first tag, and add the new one after it.', releases: ['tags: [Users, People]'] },
    traffic: { call: 'any call is exposed' },
  },
  'path-parameter-renamed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'A path variable has another name. Error under `sdk`.',
    example: ['paths', '/users/{id}: { get: {} }', '/users/{userId}: { get: {} }'],
    groupsBy: 'name',
    breaksCode: () => BREAKS_CODE,
    describe: ({ after }) => say`renamed to ${code(after)}`,
    advise: ({ before, after }) => say`In generated clients, pass ${code(after)} instead of ${code(before)}`,
    remedy: {
      text: "Keep the parameter's name, and explain it in a description.",
      releases: ["/users/{id}: { get: { description: id is the user's. } }"],
    },
    traffic: { call: 'any call is exposed' },
  },
  'component-added': {
    type: 'added',
    scope: 'sdk',
    summary: 'A new, unused component.',
    example: ['document', schemas(), schemas(USER)],
    countedAs: 'component',
    describe: () => ['added'],
  },
  'component-removed': {
    type: 'removed',
    scope: 'sdk',
    summary: 'A component is gone. Breaks under `sdk`, and in documents without operations.',
    example: ['document', schemas(USER), schemas()],
    countedAs: 'component',
    judge: ({ effect }) => (effect ? error('Descriptions that refer to it no longer resolve.') : INFO),
    breaksCode: asLostComponent,
    describe: () => ['removed'],
    advise: (_, { it }) => say`Stop using ${it}`,
    remedy: {
      text: 'Keep the component, and mark it "deprecated: true".',
      releases: [schemas('User: { type: object, deprecated: true }')],
    },
    traffic: {},
  },
  'component-renamed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'A component has another name. Breaks under `sdk`.',
    example: ['document', schemas(USER), schemas(PERSON)],
    countedAs: 'component',
    breaksCode: asLostComponent,
    describe: ({ after }) => say`renamed to ${code(after)}`,
    advise: ({ before, after }) => say`In generated clients, use the type ${code(after)} instead of ${code(before)}`,
    remedy: { text: 'Keep the old name, and add the new one beside it.', releases: [schemas(USER, PERSON)] },
    traffic: {},
  },
  'info-changed': {
    type: 'modified',
    scope: 'docs',
    summary: 'Another contact, licence, terms, tag list or token format.',
    example: ['document', 'info: { license: { name: MIT } }', 'info: { license: { name: ISC } }'],
    countedAs: 'other detail',
    describe: describeInfo,
  },
  'description-changed': {
    type: 'modified',
    scope: 'docs',
    summary: 'Another description, summary, title or documentation link.',
    example: ['operation', 'summary: List users', 'summary: List all users'],
    countedAs: 'description',
    describe: describeKey,
  },
  'example-changed': {
    type: 'modified',
    scope: 'docs',
    summary: 'Another example.',
    example: ['response schema', 'example: 1', 'example: 2'],
    countedAs: 'example',
    describe: (change) => say`example ${verbOf(change)}`,
  },
  'extension-changed': {
    type: 'modified',
    scope: 'extension',
    summary: 'An `x-` key changed. Error under `sdk` if it renames code.',
    example: ['response schema', 'x-ms-client-name: Account', 'x-ms-client-name: User'],
    countedAs: 'vendor extension',
    breaksCode: asLostName,
    describe: (change) => say`extension ${code(change.details.keyword)} ${verbOf(change)}`,
    advise: (_, { it }) => say`In generated clients, check the names for ${it}`,
    remedy: {
      text: 'Keep the names that the extension gave, and add none to what is already published.',
      releases: ['x-ms-client-name: Account\ndescription: A user.'],
    },
    traffic: {},
  },
} satisfies Rules;
