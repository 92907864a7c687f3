/** What is used of js-yaml 4, which has no types of its own. */
declare module 'js-yaml-4' {
  export function loadAll(text: string, options: object): unknown[];
  export const FAILSAFE_SCHEMA: { extend(types: { implicit: unknown[]; explicit: unknown[] }): unknown };
  export const Type: new (tag: string, definition: object) => unknown;
  export const types: { merge: unknown };
}
