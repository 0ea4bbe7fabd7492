// Pages in Chromium, for the tests of one `describe`.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/chromium.ts';

/** Returns a function that opens an address offline. Its `trouble` collects errors, and requests for anything else. */
export function withChromium() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());
  return async (url, options) => {
    const page = await browser.newPage({ offline: true, ...options });
    onTestFinished(() => page.close());
    const trouble = [];
    const isOwn = (address) => address === url || address.startsWith('blob:');
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('console', (message) => trouble.push(message.text()));
    page.on('request', (request) => isOwn(request.url()) || trouble.push(request.url()));
    await page.goto(url);
    return { page, trouble };
  };
}

/** The file that `action` makes the page save. */
export async function saved(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
}
