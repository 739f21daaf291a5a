/** The choice of language and program, and the button that undoes a program's edits. */
import type { Entry } from '../examples.ts';
import type { LanguageName } from '../program.ts';
import { byId, element } from './elements.ts';
import { discard, entriesOf, entryWith, exampleWith, isEdited, latestEntry } from './shelf.ts';

function groupOf(label: string, entries: Entry[]): HTMLElement[] {
  const options = entries.map(({ id, title }) =>
    element('option', { value: id }, isEdited(id) ? `${title} (edited)` : title),
  );
  return options.length > 0 ? [element('optgroup', { label }, ...options)] : [];
}

export class Picker {
  private readonly languages = byId<HTMLFormElement>('languages');
  private readonly programs = byId<HTMLSelectElement>('programs');
  private readonly reset = byId<HTMLButtonElement>('reset');
  private readonly radios = this.languages.elements.namedItem('language') as RadioNodeList;

  constructor(open: (entry: Entry) => void) {
    const latest = (): Entry => latestEntry(this.radios.value as LanguageName);
    this.languages.onchange = () => open(latest());
    this.programs.onchange = () => open(entryWith(this.programs.value) ?? latest());
    this.reset.onclick = () => {
      const example = exampleWith(this.programs.value);
      if (!confirm(example ? 'Discard your edits to this example?' : 'Delete this program?')) {
        return;
      }
      discard(this.programs.value);
      open(example ?? latest());
    };
  }

  show({ id, language }: Entry): void {
    const entries = entriesOf(language);
    this.radios.value = language;
    this.programs.replaceChildren(
      ...groupOf(
        'Examples',
        entries.filter((entry) => exampleWith(entry.id)),
      ),
      ...groupOf(
        'From links and files',
        entries.filter((entry) => !exampleWith(entry.id)),
      ),
    );
    this.programs.value = id;
    this.reset.textContent = exampleWith(id) ? 'Reset' : 'Delete';
    this.reset.hidden = !!exampleWith(id) && !isEdited(id);
  }
}
