/** The characters that have a one-letter escape in strings and symbols, and those letters. */
export const ESCAPED = '\x07\b\t\n\r';
export const ESCAPE_LETTERS = 'abtnr';

/** `text` between two `delimiter`s, escaped so that it reads back. */
export function quoted(text: string, delimiter: '"' | '|'): string {
  // eslint-disable-next-line no-control-regex
  const body = text.replace(/[\x00-\x1f\x7f-\x9f"|\\]/g, (character) => {
    if (character === delimiter || character === '\\') return '\\' + character;
    if (character === '"' || character === '|') return character;
    const letter = ESCAPE_LETTERS.charAt(ESCAPED.indexOf(character));
    return '\\' + (letter || 'x' + character.charCodeAt(0).toString(16) + ';');
  });
  return delimiter + body + delimiter;
}
