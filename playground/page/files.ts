/** The strip of files: those that the user has added, and those that the last run wrote. */
import type { Files } from '../messages.ts';
import { languageOfFile } from '../program.ts';
import { byId, element, icon } from './elements.ts';
import { notify } from './notices.ts';
import { sizeOf } from './sizes.ts';

const MOST_SHOWN = 200;

interface FilesListener {
  /** Without contents, it has been removed. */
  changed(name: string, contents: Blob | undefined): void;
  edit(name: string, text: string): void;
}

function download(name: string, contents: Blob): void {
  // With no type of its own, a browser might show it as a page of this site.
  const href = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
  element('a', { href, download: name.split('/').at(-1) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function action(label: string, symbol: string, onclick: () => void): HTMLElement {
  return element('button', { ariaLabel: label, title: label, onclick }, icon(symbol));
}

function chip(
  className: string,
  name: string,
  { size }: Blob,
  actions: HTMLElement[],
): HTMLElement {
  const label = element('span', { className: 'name' }, name);
  return element('li', { className }, label, element('small', {}, sizeOf(size)), ...actions);
}

export class FileStrip {
  readonly added: Files = new Map();
  private written: Files = new Map();

  constructor(private readonly listener: FilesListener) {
    const chooser = byId<HTMLInputElement>('chooser');
    byId('add-file').onclick = () => chooser.click();
    chooser.onchange = () => {
      void this.add(Array.from(chooser.files!));
      chooser.value = '';
    };
    this.takeDrops();
  }

  /** These capture, or the editor would paste a dropped file into the source. */
  private takeDrops(): void {
    const on = (name: 'dragover' | 'drop', then: (files: File[]) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        byId('drop-zone').hidden = name === 'drop';
        then(Array.from(event.dataTransfer.files));
      };
      addEventListener(name, listener, true);
    };
    on('dragover', () => undefined);
    on('drop', (files) => void this.add(files));
    byId('drop-zone').ondragleave = () => (byId('drop-zone').hidden = true);
  }

  private async add(files: File[]): Promise<void> {
    for (const file of files) {
      try {
        // A copy, since a file that later changes on the disk can no longer be read.
        this.set(file.name, new Blob([await file.arrayBuffer()]));
      } catch {
        notify(`${file.name} could not be read. It may be a folder, or too large.`, 'fault');
      }
    }
  }

  private set(name: string, contents: Blob | undefined): void {
    if (contents) this.added.set(name, contents);
    else this.added.delete(name);
    this.written.delete(name);
    this.draw();
    this.listener.changed(name, contents);
  }

  showWritten(files: Files): void {
    this.written = files;
    this.draw();
  }

  private draw(): void {
    const added = [...this.added].map(([name, contents]) => {
      const edit = async (): Promise<void> => this.listener.edit(name, await contents.text());
      return chip('added', name, contents, [
        ...(languageOfFile(name) ? [action(`Edit ${name}`, 'edit', edit)] : []),
        action(`Remove ${name}`, 'close', () => this.set(name, undefined)),
      ]);
    });
    const written = [...this.written]
      .slice(0, MOST_SHOWN)
      .map(([name, contents]) =>
        chip('written', name, contents, [
          action(`Download ${name}`, 'download', () => download(name, contents)),
        ]),
      );
    const hidden = this.written.size - written.length;
    const rest = hidden > 0 ? [element('li', {}, `and ${hidden} more`)] : [];
    byId('file-list').replaceChildren(...added, ...written, ...rest);
  }
}
