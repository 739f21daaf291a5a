/** The one line in which the page speaks for itself. */
import { byId } from './elements.ts';

export function notify(text: string, tone: 'news' | 'fault' = 'news'): void {
  byId('notice').hidden = false;
  byId('notice').dataset.tone = tone;
  byId('notice-text').textContent = text;
}

export function dismissNotice(): void {
  byId('notice').hidden = true;
}
