/** Every program that can be picked: the examples as they have been edited, and the user's own. */
import { EXAMPLES, type Entry } from '../examples.ts';
import { isProgram, isSameProgram, type LanguageName, type Program } from '../program.ts';
import { keysUnder, preserve, recall, remember, whenAnotherTabStores } from './storage.ts';

const DRAFTS = 'program:';

export const exampleWith = (id: string): Entry | undefined =>
  EXAMPLES.find((example) => example.id === id);

function draftWith(id: string): Entry | undefined {
  const draft = recall(DRAFTS + id);
  if (!isProgram(draft)) return undefined;
  return { ...draft, id, title: String((draft as Entry).title) };
}

export const entryWith = (id: string): Entry | undefined => draftWith(id) ?? exampleWith(id);

export const isEdited = (id: string): boolean => !!exampleWith(id) && !!draftWith(id);

export function entriesOf(language: LanguageName): Entry[] {
  const drafted = keysUnder(DRAFTS).map((key) => key.slice(DRAFTS.length));
  const ids = new Set([...EXAMPLES.map(({ id }) => id), ...drafted.sort()]);
  return [...ids].flatMap((id) => entryWith(id) ?? []).filter((each) => each.language === language);
}

/** Says whether it will outlast the page. */
export function save(entry: Entry): boolean {
  const example = exampleWith(entry.id);
  return preserve(DRAFTS + entry.id, example && isSameProgram(example, entry) ? undefined : entry);
}

export function discard(id: string): void {
  remember(DRAFTS + id, undefined);
}

/** The entry for a program from a link or a file, which never takes the place of another. */
export function entryFor({ language, sources }: Program): Entry {
  const entries = entriesOf(language);
  const same = entries.find((entry) => isSameProgram(entry, { language, sources }));
  if (same) return same;
  const [{ name }] = sources;
  for (let count = 1; ; count++) {
    const title = count === 1 ? name : `${name} (${count})`;
    const id = `own/${language}/${title}`;
    if (!entryWith(id)) return { id, title, language, sources };
  }
}

export function noteOpened({ id, language }: Entry): void {
  remember('latest', id);
  remember(`latest:${language}`, id);
}

/** The one that was last open, in that language or in any. */
export function latestEntry(language?: LanguageName): Entry {
  const id = recall(language ? `latest:${language}` : 'latest');
  return entryWith(String(id)) ?? entriesOf(language ?? 'scheme')[0];
}

export function whenAnotherTabEdits(listener: (id: string) => void): void {
  whenAnotherTabStores((key) => key.startsWith(DRAFTS) && listener(key.slice(DRAFTS.length)));
}
