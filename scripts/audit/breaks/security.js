import { Place } from '../place.js';

const PLANTED = { type: 'apiKey', in: 'header', name: 'X-Planted-Key' };

export const schemesOf = (root) =>
  root.document.swagger ? root.get('securityDefinitions') : root.get('components', 'securitySchemes');
const alternativesOf = ({ at }) => at.value.security ?? at.document.security ?? [];
const schemeNamed = ({ at }, name) => schemesOf(at.root).get(name).resolve();

/** The schemes of an operation that can be called in just one way, so that no other way can make up for an edit. */
function soleSchemes(operation) {
  const alternatives = alternativesOf(operation);
  const names = alternatives.length === 1 ? Object.keys(alternatives[0]) : [];
  return names.map((name) => ({ name, at: schemeNamed(operation, name) })).filter(({ at }) => at.value);
}

/** `change` gives the members to set, or nothing. */
function schemeEdited(change) {
  return (operation) =>
    soleSchemes(operation)
      .filter(({ at }) => change(at.value))
      .map(({ at }) => [at, () => at.patchedBy(change(at.value))]);
}

function withPlantedKey({ at }, alternatives) {
  const edited = new Place(at.patchedBy({ security: alternatives.map((one) => ({ ...one, planted: [] })) }));
  return schemesOf(edited).patchedBy({ planted: PLANTED });
}

/** Where a scheme's credential travels. */
function slotOf(scheme) {
  return scheme?.type === 'apiKey' ? `${scheme.in} ${scheme.name}`.toLowerCase() : 'header authorization';
}

export const SECURITY = {
  'open operation secured': (operation) =>
    alternativesOf(operation).length === 0 ? [[operation.at, () => withPlantedKey(operation, [{}])]] : [],
  'second credential required': (operation) => {
    const alternatives = alternativesOf(operation);
    return alternatives.length > 0 ? [[operation.at, () => withPlantedKey(operation, alternatives)]] : [];
  },
  'alternative removed': (operation) => {
    const [first, ...others] = alternativesOf(operation);
    const slotsOf = (alternative) => Object.keys(alternative).map((name) => slotOf(schemeNamed(operation, name).value));
    const isDefined = (alternative) => Object.keys(alternative).every((name) => schemeNamed(operation, name).value);
    const needsMore = (other) => slotsOf(other).some((slot) => !slotsOf(first).includes(slot));
    const isLost = others.length > 0 && [first, ...others].every(isDefined) && others.every(needsMore);
    return isLost ? [[operation.at, () => operation.at.patchedBy({ security: others })]] : [];
  },
  'scope required': (operation) =>
    soleSchemes(operation)
      .filter(({ at }) => at.value.type === 'oauth2')
      .map(({ name }) => {
        const [only] = alternativesOf(operation);
        const security = [{ ...only, [name]: [...only[name], 'planted'] }];
        return [operation.at, () => operation.at.patchedBy({ security })];
      }),
  'key renamed': schemeEdited(({ type, name }) => type === 'apiKey' && { name: `${name}-V2` }),
  'key moved': schemeEdited((key) => key.type === 'apiKey' && { in: key.in === 'query' ? 'header' : 'query' }),
  'basic and bearer swapped': schemeEdited(
    ({ type, scheme }) => type === 'http' && { scheme: /^basic$/i.test(scheme) ? 'bearer' : 'basic' },
  ),
};
