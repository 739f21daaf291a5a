/** What outlasts a reload. Where the browser refuses to keep it, it lasts as long as the page. */
import { notify } from './notices.ts';

const PREFIX = 'cellc:';

const unsaved = new Map<string, unknown>();

export function recall(key: string): unknown {
  if (unsaved.has(key)) return unsaved.get(key);
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key)!) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Undefined forgets it. Says whether it will outlast the page. */
export function remember(key: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    unsaved.delete(key);
    return true;
  } catch {
    unsaved.set(key, value);
    return false;
  }
}

/** For the user's own work, whose loss must not come as a surprise. */
export function preserve(key: string, value: unknown): boolean {
  const isKept = remember(key, value);
  if (!isKept) notify('This browser will not store your edits, so a reload loses them.', 'fault');
  return isKept;
}

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  } catch {
    return [];
  }
}

export function keysUnder(start: string): string[] {
  const keys = new Set([...storedKeys().map((key) => key.slice(PREFIX.length)), ...unsaved.keys()]);
  return [...keys].filter((key) => key.startsWith(start));
}

export function whenAnotherTabStores(listener: (key: string) => void): void {
  addEventListener('storage', ({ key }) => {
    if (key?.startsWith(PREFIX)) listener(key.slice(PREFIX.length));
  });
}
