/**
 * A form takes `part(kind, entries)`, which makes a subexpression with more in scope; the generator;
 * and the kind of value wanted. It gives undefined if it does not apply.
 */

/** In the text, `<kind>` is a subexpression, `<*kind>` a bounded factor, and `a|b` a choice. */
const pattern = (text) => (part, generator, wanted) =>
  text
    .replace(/[^\s()]+\|[^\s()]+/g, (choices) => generator.pick(choices.split('|')))
    .replace(/<(\*?)([a-z]+)>/g, (_, isFactor, written) => {
      const kind = written === 'same' ? wanted : written;
      return isFactor ? generator.factor(kind) : part(kind);
    });

export const patterns = (...texts) => texts.map(pattern);

/** Patterns that are left out of programs for Guile. */
export const unportable = (...texts) =>
  patterns(...texts).map(
    (form) => (part, generator, kind) =>
      generator.isPortable ? undefined : form(part, generator, kind),
  );
