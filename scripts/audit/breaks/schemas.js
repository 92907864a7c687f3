import { messagesOf } from '../operations.js';
import { separates } from '../oracle.js';
import { Place } from '../place.js';
import { sampleThrough } from '../samples.js';
import { unionKeyOf } from '../schemas.js';
import { sitesOf } from '../sites.js';
import { RECEIVED, REMOVALS, SENT } from './values.js';

const MAX_MESSAGES = 40;
const AREAS = { body: 'schemas', xml: 'schemas', parameter: 'parameters', header: 'headers', form: 'forms' };

/** The edits that apply to the schemas of a spec's messages. Each has an effect only if `plant` finds a witness. */
export function schemaBreaks(root, shuffle) {
  const sites = shuffle(messagesOf(root)).slice(0, MAX_MESSAGES).flatMap(sitesOf);
  return sites.flatMap((site) => breaksAt(site, shuffle));
}

export function breaksAt(site, shuffle) {
  const { at, message, variants } = site;
  const isUnion = unionKeyOf(at.value) || at.value.discriminator || Object.keys(variants).length > 0;
  return Object.entries(message.isSent ? SENT : RECEIVED).flatMap(([name, apply]) => {
    const edit = apply(at.value, { ...site, shuffle });
    if (!edit) return [];
    const area = name in REMOVALS ? 'removals' : isUnion ? 'unions' : AREAS[message.carrier];
    return { area, kind: `${message.isSent ? 'sent' : 'received'} ${name}`, at, plant: () => plant(site, edit) };
  });
}

/** A witness is a whole message that the client may send and is now refused, or may now receive and could not before. */
function plant(site, { schema, vary = (value) => value, variant, isCertain }) {
  const { at, message } = site;
  const document = at.replacedBy(schema);
  if (isCertain) return { document, hasEffect: true };
  const versions = [at.root, new Place(document)];
  const [accepting, refusing] = message.isSent ? versions : versions.toReversed();
  const variants = { ...site.variants, [at.pointer]: variant };
  const value = sampleThrough(accepting, { ...site, variants }, vary);
  const { path, pointer } = message.at;
  const hasEffect = separates(value, accepting.get(...path), refusing.get(...path), message);
  return { document, hasEffect, witness: { value, schema: pointer } };
}
