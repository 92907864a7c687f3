import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { Folder, V1, V2 } from '../helpers/cli.js';
import { HOSTILE_PAIR } from '../helpers/hostile.js';

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
let browser: Browser;

beforeAll(async () => {
  if (!executablePath)
    throw new Error('Install Chromium (Debian: apt-get install chromium), or set CHROMIUM to its path.');
  browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'],
  });
});
afterAll(() => browser?.close());

async function open({ pair, hash = '', ...options } = {}) {
  const folder = new Folder().write(pair ? { old: pair[0], new: pair[1] } : {});
  expect(
    folder.run(['diff', ...(pair ? ['old', 'new'] : [V1, V2]), '--format', 'html', '--output', 'report.html']).code,
  ).toBe(0);
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const surprises = [];
  page.on('request', (request) => request.isNavigationRequest() || surprises.push(request.url()));
  page.on('dialog', (dialog) => surprises.push(dialog.message()) && dialog.dismiss());
  page.on('pageerror', (error) => surprises.push(error.message));
  page.on('console', (message) => surprises.push(message.text()));
  await page.goto(pathToFileURL(folder.at('report.html')).href + hash);
  return { page, surprises, shown: () => page.locator('.change:not([hidden])').count() };
}

it('filters by severity, tag and search, and loads nothing', async () => {
  const { page, shown, surprises } = await open();
  expect(await shown()).toBe(14);
  await page.getByLabel('Compatible').uncheck();
  expect(await shown()).toBe(8);
  await page.getByLabel('Tag').selectOption('Orders');
  expect(await shown()).toBe(3);
  await page.getByLabel('Search').fill('SHIPPING post');
  expect(await page.locator('.change:visible > summary').allTextContents()).toEqual([
    expect.stringContaining('"overnight"'),
  ]);
  expect([await page.getByRole('status').textContent(), surprises]).toEqual(['1 of 14 shown', []]);
});

it('works by keyboard', async () => {
  const { page, shown } = await open();
  await page.keyboard.press('Tab');
  await page.keyboard.type('avatar');
  expect(await shown()).toBe(1);
  for (let stop = 0; stop < 5; stop++) await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  expect(await page.locator('.change:visible').getAttribute('open')).toBe('');
});

it('opens the change that a link names', async () => {
  const id = await (await open()).page.locator('.change').last().getAttribute('id');
  const { page } = await open({ hash: `#${id}` });
  expect(await page.locator(`#${id} ins`).innerText()).toBe('newest');
});

it('shows every change without JavaScript, and no dead controls', async () => {
  const { page } = await open({ javaScriptEnabled: false });
  expect([await page.locator('.change').count(), await page.locator('#filters').isVisible()]).toEqual([14, false]);
  expect(await page.locator('.change').nth(1).getByText('Valid before, rejected now').isVisible()).toBe(true);
});

it('fits a phone, and follows a dark theme', async () => {
  const { page } = await open({ pair: HOSTILE_PAIR, viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  const measured = await page.evaluate(() => [
    document.documentElement.scrollWidth,
    getComputedStyle(document.body).backgroundColor,
  ]);
  expect(measured).toEqual([360, 'rgb(18, 21, 26)']);
});

it('keeps hostile names and descriptions as text', async () => {
  const { page, shown, surprises } = await open({ pair: HOSTILE_PAIR });
  expect(await page.locator('h1').textContent()).toContain('<img src=x onerror=alert(1)> </script>');
  expect([await page.locator('img, a:not([href^="#c"])').count(), await page.locator('script').count()]).toEqual([
    0, 1,
  ]);
  await page.getByLabel('Tag').selectOption({ index: 1 });
  expect(await shown()).toBe(2);
  await page.getByLabel('Search').fill('"a"b\'c changed type');
  expect([await shown(), surprises]).toEqual([1, []]);
});
