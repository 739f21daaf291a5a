/** Light or dark: as the system has it, until the user chooses the other. */
import { byId } from './elements.ts';
import { recall, remember } from './storage.ts';

export function offerThemes(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const isDark = (): boolean => Boolean(recall('dark') ?? system.matches);
  const apply = (): void => {
    document.documentElement.dataset.theme = isDark() ? 'dark' : 'light';
    byId('theme').ariaPressed = String(isDark());
  };
  byId('theme').onclick = () => {
    const wanted = !isDark();
    remember('dark', wanted === system.matches ? undefined : wanted);
    apply();
  };
  system.onchange = apply;
  apply();
}
