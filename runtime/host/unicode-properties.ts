export type UnicodeProperty = 'Alphabetic' | 'Nd' | 'White_Space' | 'Uppercase' | 'Lowercase';

const patterns: Partial<Record<UnicodeProperty, RegExp>> = {};

/** For engines whose regular expressions know Unicode's properties. */
export function hasUnicodeProperty(property: UnicodeProperty, character: string): boolean {
  return (patterns[property] ??= new RegExp(`\\p{${property}}`, 'u')).test(character);
}
