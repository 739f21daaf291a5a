/** The Share button and its dialog, and the opening of links. */
import type { Program } from '../program.ts';
import { byId } from './elements.ts';
import { fragmentFor, LinkError, programIn } from './links.ts';
import { notify } from './notices.ts';

function explain(error: unknown): void {
  if (!(error instanceof LinkError)) throw error;
  notify(error.message, 'fault');
}

export function offerSharing(current: () => Program): void {
  const [field, status] = [byId<HTMLInputElement>('link'), byId('link-status')];
  async function copy(): Promise<void> {
    field.focus();
    field.setSelectionRange(0, field.value.length, 'backward');
    field.scrollLeft = 0;
    try {
      await navigator.clipboard.writeText(field.value);
      status.textContent = 'Copied to the clipboard.';
    } catch {
      status.textContent = 'The link is selected, for you to copy.';
    }
  }
  async function share(): Promise<void> {
    field.value = new URL(await fragmentFor(current()), location.href).href;
    status.textContent = '';
    byId<HTMLDialogElement>('sharing').showModal();
    await copy();
  }
  byId('share').onclick = () => share().catch(explain);
  byId('copy-link').onclick = copy;
}

/** `open` says whether the program has been stored. The address then drops it, so a reload shows any edits. */
export function followLinks(open: (program: Program) => boolean): void {
  async function follow(): Promise<void> {
    const program = await programIn(location.hash);
    if (!program) return;
    notify('This program came in a link. It runs only when you press Run.');
    if (open(program)) history.replaceState(null, '', location.pathname + location.search);
  }
  addEventListener('hashchange', () => follow().catch(explain));
  follow().catch(explain);
}
