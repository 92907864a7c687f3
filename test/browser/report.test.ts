import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { Folder, V1, V2 } from '../helpers/cli.js';
import { HOSTILE_PAIR } from '../helpers/hostile.js';
import { api, compare } from '../helpers/specs.js';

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

const DESKTOP = { width: 1280, height: 800 };

async function open({ pair, hash = '', files = {}, flags = [], ...options } = {}) {
  const folder = new Folder().write({ ...files, ...(pair && { old: pair[0], new: pair[1] }) });
  const specs = pair ? ['old', 'new'] : [V1, V2];
  expect(folder.run(['diff', ...specs, ...flags, '--format', 'html', '--output', 'report.html']).code).toBe(0);
  const page = await browser.newPage({ viewport: DESKTOP, ...options });
  onTestFinished(() => page.close());
  const surprises = [];
  page.on('request', (request) => request.isNavigationRequest() || surprises.push(request.url()));
  page.on('dialog', (dialog) => surprises.push(dialog.message()) && dialog.dismiss());
  page.on('pageerror', (error) => surprises.push(error.message));
  page.on('console', (message) => surprises.push(message.text()));
  await page.goto(pathToFileURL(folder.at('report.html')).href + hash);
  const rows = (selector = '.change') => page.locator(`${selector}:visible > summary`).allInnerTexts();
  return { page, surprises, rows, shown: () => page.locator('#by-change .change:not([hidden])').count() };
}

const untagged = (...paths) => api({ paths: Object.fromEntries(paths.map((path) => [path, { get: {}, delete: {} }])) });
const FAMILY = [untagged('/pots', '/kilns', '/kilns/{id}'), untagged('/pots')];

it('filters by severity, tag and search, and loads nothing', async () => {
  const { page, shown, rows, surprises } = await open();
  expect(await shown()).toBe(14);
  await page.getByLabel('Compatible').uncheck();
  expect(await shown()).toBe(8);
  await page.getByLabel('Possibly breaking', { exact: true }).uncheck();
  expect([await shown(), await page.locator('.totals .error b').innerText()]).toEqual([7, '7']);
  await page.getByLabel('Possibly breaking', { exact: true }).check();
  const orders = page.getByRole('navigation').getByRole('button', { name: 'Orders' });
  expect(await orders.getByRole('img').evaluateAll((all) => all.map((one) => one.ariaLabel))).toEqual([
    '2 breaking',
    '1 possibly breaking',
    expect.stringMatching(/^\d changes$/),
  ]);
  await orders.click();
  expect(await shown()).toBe(3);
  await page.getByLabel('Search').fill('SHIPPING post');
  expect(await rows()).toEqual([expect.stringContaining('overnight')]);
  expect([await page.getByRole('status').textContent(), surprises]).toEqual(['1 of 14 shown', []]);
});

it('folds a group, and goes by resource where there are no tags', async () => {
  const { page, rows } = await open({ pair: FAMILY });
  expect([await rows('.group'), await rows()]).toEqual([[expect.stringContaining('4 endpoints removed')], []]);
  expect(await page.locator('#areas button > :first-child').allInnerTexts()).toEqual(['All', 'kilns']);
  await page.locator('.group > summary').click();
  expect(await rows()).toHaveLength(4);
});

it("lists an endpoint's changes under it", async () => {
  const { page, rows } = await open();
  await page.getByLabel('By endpoint').check();
  await page.getByLabel('Search').fill('post /orders');
  expect([await rows('.endpoint'), await rows()]).toEqual([[expect.stringMatching(/POST\s+\/orders/)], []]);
  await page.locator('.endpoint:visible > summary').click();
  await page.locator('.endpoint .change', { hasText: 'overnight' }).locator('> summary').click();
  expect(await page.locator('.endpoint .source .old:visible').last().innerText()).toContain('overnight');
});

it('works by keyboard', async () => {
  const { page, shown } = await open();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('/');
  await page.keyboard.type('legacy');
  expect(await shown()).toBe(1);
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'ArrowDown');
  expect(await shown()).toBe(0);
  await press('Home', 'Tab', 'Tab', 'Enter');
  expect(await page.locator('.change:visible').getAttribute('open')).toBe('');
});

it('opens the change that a link names, with its old and new source side by side', async () => {
  const id = await (await open()).page.locator('.change').last().getAttribute('id');
  const { page } = await open({ hash: `#${id}` });
  const [old, next] = await Promise.all(
    ['old', 'new'].map((side) => page.locator(`#${id} .${side}`).last().boundingBox()),
  );
  expect([await page.locator(`#${id} ins`).innerText(), old.y, old.x < next.x]).toEqual(['newest', next.y, true]);
});

it('puts first what breaks recorded calls', async () => {
  const log = '192.0.2.1 - - [01/Jan/2030:10:00:00 +0000] "GET /v1/users?limit=200 HTTP/1.1" 200 5 "-" "ios/4.2"\n';
  const { page, rows } = await open({ files: { log }, flags: ['--traffic', 'log'] });
  expect([await page.locator('h2').first().innerText(), (await rows())[0]]).toEqual([
    'Breaks recorded calls',
    expect.stringMatching(/limit.*1 recorded call, all from ios\/4\.2/s),
  ]);
});

it('shows every change without JavaScript, and no dead controls', async () => {
  const { page } = await open({ javaScriptEnabled: false });
  expect([
    await page.locator('.change:visible').count(),
    await page.locator(':is(input, select, button):visible').count(),
  ]).toEqual([14, 0]);
});

it('fits a phone, and follows a dark theme', async () => {
  const { page, shown } = await open({
    pair: HOSTILE_PAIR,
    viewport: { width: 360, height: 700 },
    colorScheme: 'dark',
  });
  const measured = await page.evaluate(() => {
    for (const details of document.querySelectorAll('details')) details.open = true;
    return [document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor];
  });
  expect(measured).toEqual([360, 'rgb(18, 21, 26)']);
  await page.locator('#area').selectOption({ label: 'string (1)' });
  expect(await shown()).toBe(1);
});

it('keeps hostile names and descriptions as text', async () => {
  const { page, shown, surprises } = await open({ pair: HOSTILE_PAIR });
  expect(await page.locator('h1').textContent()).toContain('<img src=x onerror=alert(1)> </script>');
  expect(await page.locator('.sides .prose').last().textContent()).toContain('<img src=x onerror=alert(1)> </script>');
  expect([await page.locator('img, a:not([href^="#c"])').count(), await page.locator('script').count()]).toEqual([
    0, 1,
  ]);
  await page.getByLabel('Search').fill('a"b\'c changed type');
  expect([await shown(), surprises]).toEqual([1, []]);
});

it('links to a group, and finds it by its id', async () => {
  const { group } = compare(...FAMILY).changes[0];
  const { page, rows, shown } = await open({ pair: FAMILY, hash: `#${group}` });
  expect(await rows()).toHaveLength(4);
  expect(await page.getByRole('link', { name: group }).getAttribute('href')).toBe(`#${group}`);
  await page.getByLabel('Search').fill(group);
  expect([await shown(), await page.getByRole('status').textContent()]).toEqual([4, '1 of 1 shown']);
});

it('keeps the search, the filters and the view on reload', async () => {
  const { page, rows } = await open();
  await page.getByLabel('Search').fill('users limit');
  await page.getByLabel('Compatible').uncheck();
  await page.getByLabel('By endpoint').check();
  const before = await rows('.endpoint');
  await page.reload();
  expect([before.length, await rows('.endpoint')]).toEqual([1, before]);
  expect([await page.getByLabel('Search').inputValue(), await page.getByLabel('Compatible').isChecked()]).toEqual([
    'users limit',
    false,
  ]);
});

it('prints the reasons, and no controls', async () => {
  const { page } = await open({ pair: FAMILY });
  const visible = () =>
    Promise.all(['#filters', '#areas', '.more'].map((one) => page.locator(one).first().isVisible()));
  expect(await visible()).toEqual([true, true, false]);
  await page.emulateMedia({ media: 'print' });
  expect(await visible()).toEqual([false, false, true]);
});
