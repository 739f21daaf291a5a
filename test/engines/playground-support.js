/** The built playground, and the things that a user does to it. */
import { readFileSync } from 'node:fs';
import * as vite from 'vite';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { useChromium } from './chromium.js';
import { PLAYGROUND } from './playground-site.js';

export const LOOPBACK = { host: '127.0.0.1', port: 0 };

export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

class Visit {
  constructor(page) {
    this.page = page;
  }

  async pick(id) {
    await this.page.check(`[name=language][value=${id.split('/')[0]}]`);
    await this.page.selectOption('#programs', id);
  }

  /** Puts the text in a language's blank page. */
  async write(language, text) {
    const extension = { slang: 'sl', boron: 'b' }[language] ?? 'scm';
    await this.pick(`${language}/main.${extension}`);
    await this.replaceSource(text);
  }

  async replaceSource(text) {
    await this.page.focus('#editor .cm-content');
    await this.page.keyboard.press('Control+a');
    await this.page.keyboard.insertText(text);
  }

  start = () => this.page.getByRole('button', { name: 'Run', exact: true }).click();
  stop = () => this.page.getByRole('button', { name: 'Stop' }).click();
  status = () => this.page.textContent('#status');
  output = () => this.page.textContent('#output');
  source = async () => (await this.page.locator('#editor .cm-line').allTextContents()).join('\n');

  /** Gives all of the output, once nothing is running. */
  async settled() {
    await this.page.waitForSelector('#stop:disabled');
    return this.output();
  }

  async run() {
    await this.start();
    return this.settled();
  }

  async enter(line) {
    await this.page.fill('#line', line);
    await this.page.press('#line', 'Enter');
  }

  /** Gives what a line adds to the output, after its echo. */
  async evaluate(line) {
    await this.enter(line);
    return (await this.settled()).split(`${line}\n`).at(-1);
  }

  async underlined(severity) {
    return (await this.page.locator(`.cm-lintRange-${severity}`).allTextContents()).join('');
  }

  /** Drops a file on the editor. */
  async drop(name, contents) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [name, [...Buffer.from(contents)]],
    );
    await this.page.dispatchEvent('#editor .cm-content', 'drop', { dataTransfer });
    await this.page.getByLabel(`Remove ${name}`).waitFor();
  }

  async download(name) {
    const download = this.page.waitForEvent('download');
    await this.page.getByLabel(`Download ${name}`).click();
    expect((await download).suggestedFilename()).toBe(name);
    return readFileSync(await (await download).path());
  }

  async link() {
    await this.page.getByRole('button', { name: 'Share' }).click();
    await this.page.waitForSelector('dialog[open]');
    const link = await this.page.inputValue('#link');
    await this.page.getByRole('button', { name: 'Close' }).click();
    return link;
  }
}

/** Serves the site. Gives a function that visits it as a new user. */
export function usePlayground() {
  const newPage = useChromium();
  let isolated, plain;
  beforeAll(async () => {
    const serving = {
      ...PLAYGROUND,
      build: { outDir: inject('playgroundSite') },
      preview: LOOPBACK,
    };
    isolated = await vite.preview(serving);
    plain = await vite.preview({ ...serving, configFile: false });
  });
  afterAll(async () => {
    await isolated?.close();
    await plain?.close();
  });
  return async ({ url, isIsolated = true, ...options } = {}) => {
    const page = await newPage(options);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('dialog', (dialog) => dialog.accept());
    onTestFinished(() => expect(faults).toEqual([]));
    await page.goto(url ?? `${(isIsolated ? isolated : plain).resolvedUrls.local[0]}some/folder/`);
    return new Visit(page);
  };
}
