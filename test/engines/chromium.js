import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
];

/** The shell is the same engine with no window around it, and takes half the time. */
const FIND = 'command -v chromium-headless-shell || command -v chromium';

/** Starts one browser for a file's tests. Gives a function that opens a page until its test ends. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    const executablePath = process.env.CHROMIUM ?? String(execFileSync('sh', ['-c', FIND])).trim();
    browser = await chromium.launch({ executablePath, args: QUIET });
  }, 120_000);
  afterAll(() => browser?.close());
  return async (options) => {
    const page = await browser.newPage(options);
    onTestFinished(() => page.close());
    return page;
  };
}
