/** Links and saved edits, as the first release's playground made them. */
import { expect, test } from 'vitest';
import { recorded } from '../release/support.js';
import { eventually, usePlayground } from './playground-support.js';

const visit = usePlayground();

async function expectProgram(user, { language, sources }) {
  const { page } = user;
  const tabs = page.locator('#source-tabs button');
  await eventually(user.source).toBe(Object.values(sources)[0]);
  expect(await page.inputValue('[name=language]:checked')).toBe(language);
  expect(await tabs.allTextContents()).toEqual(Object.keys(sources));
  for (const [name, text] of Object.entries(sources).slice(1)) {
    await tabs.getByText(name).click();
    expect(await user.source()).toBe(text);
  }
}

test('a link of each language opens whole', async () => {
  const user = await visit();
  const site = user.page.url();
  // The first link loads the page, and the others change only its fragment.
  await user.page.goto('about:blank');
  for (const link of recorded('playground/links.json')) {
    await user.page.goto(site + link.fragment);
    await expectProgram(user, link);
  }
});

test("saved edits open whole, with the prompt's history, the last program and the theme", async () => {
  const { storage, edits } = recorded('playground/edits.json');
  const { origin } = new URL((await visit()).page.url());
  const localStorage = Object.entries(storage).map(([name, value]) => ({ name, value }));
  const user = await visit({ storageState: { cookies: [], origins: [{ origin, localStorage }] } });
  const { page } = user;
  await expectProgram(user, edits.at(-1));
  expect(await page.getAttribute('#theme', 'aria-pressed')).toBe('true');
  for (const edit of edits) {
    await page.check(`[name=language][value=${edit.language}]`);
    await page.selectOption('#programs', edit.id);
    await expectProgram(user, edit);
    await page.fill('#line', '');
    await page.press('#line', 'ArrowUp');
    expect([await page.inputValue('#line')]).toEqual(edit.history);
  }
});
