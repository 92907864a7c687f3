/** A file of `browser/`, as the text that scripts/inline-assets.js compiles it to. */
declare module '*?inline' {
  const text: string;
  export default text;
}
