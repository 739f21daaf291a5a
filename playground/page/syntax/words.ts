export const wordsIn = (text: string): Set<string> => new Set(text.trim().split(/\s+/));
