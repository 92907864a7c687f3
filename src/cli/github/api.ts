import { setTimeout as sleep } from 'node:timers/promises';
import { fetchVia, proxyFor } from '../../load/sources/http/proxy.js';
import { shorten } from '../../rules/words.js';

const REQUEST_TIMEOUT_MS = 15_000;
/** The most that one run waits for rate limits, in all. */
const PATIENCE_SECONDS = 30;
const MOST_ATTEMPTS = 5;
const MOST_PAGES = 100;
const MESSAGE_CHARS = 200;

/** GitHub said no. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly isRateLimit = false,
  ) {
    super(message);
  }
}

interface Reply {
  status: number;
  headers: Headers;
  text: string;
}

/** GitHub's REST API. The token goes to the origin of `root` and nowhere else. */
export class GithubApi {
  private waited = 0;

  constructor(
    private readonly root: string,
    private readonly token: string,
  ) {}

  async call<T>(method: 'GET' | 'POST' | 'PATCH', path: string, body?: object): Promise<T> {
    return JSON.parse((await this.send(method, this.urlOf(path), body)).text);
  }

  /** The items of a list. Each page is asked for only when the one before it is used up. */
  async *list<T>(path: string): AsyncGenerator<T> {
    let url = this.urlOf(`${path}?per_page=100`);
    for (let page = 0; page < MOST_PAGES; page++) {
      const { text, headers } = await this.send('GET', url);
      const items: unknown = JSON.parse(text);
      if (!Array.isArray(items)) throw new Error('the answer is not a list');
      yield* items;
      const next = /<([^<>]*)>\s*;\s*rel="next"/.exec(headers.get('link') ?? '')?.[1];
      if (!next) return;
      url = new URL(next, url);
    }
    throw new Error(`the list has more than ${MOST_PAGES} pages`);
  }

  private urlOf(path: string): URL {
    return new URL(this.root.replace(/\/+$/, '') + path);
  }

  private async send(method: string, start: URL, body?: object): Promise<Reply> {
    let url = start;
    for (let attempt = 1; ; attempt++) {
      const reply = await this.request(method, url, body);
      if (reply.status < 300) return reply;
      const location = reply.status < 400 ? reply.headers.get('location') : null;
      const pause = pauseFor(reply);
      const canWait = pause !== undefined && this.waited + pause <= PATIENCE_SECONDS;
      if (attempt === MOST_ATTEMPTS || !(location || canWait))
        throw new Refusal(`GitHub answered ${reply.status}${messageIn(reply)}`, reply.status, pause !== undefined);
      // A renamed repository redirects, and fetch would repeat a POST there as a GET.
      if (location) url = new URL(location, url);
      else if (pause) {
        this.waited += pause;
        await sleep(pause * 1000);
      }
    }
  }

  private request(method: string, url: URL, body?: object): Promise<Reply> {
    if (url.origin !== new URL(this.root).origin) throw new Error(`the answer leads to another host, ${url.origin}`);
    const headers = {
      accept: 'application/vnd.github+json',
      authorization: `Bearer ${this.token}`,
      'content-type': 'application/json',
      'user-agent': 'specdelta',
      'x-github-api-version': '2022-11-28',
    };
    const signal = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
    const request = { method, headers, body: body && JSON.stringify(body), signal, redirect: 'manual' } as const;
    return fetchVia(proxyFor(url), url.href, request, async (response) => ({
      status: response.status,
      headers: response.headers,
      text: await response.text(),
    }));
  }
}

/** The seconds that GitHub asks a client to wait, if the reply is a rate limit. */
function pauseFor({ status, headers, text }: Reply): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const atLeastOne = (seconds: number): number => (Number.isNaN(seconds) ? 60 : Math.max(1, Math.ceil(seconds)));
  if (headers.has('retry-after')) return atLeastOne(Number(headers.get('retry-after')));
  if (headers.get('x-ratelimit-remaining') === '0')
    return atLeastOne(Number(headers.get('x-ratelimit-reset') ?? Number.NaN) - Date.now() / 1000);
  // A secondary limit may come with neither header, and then means a minute.
  return status === 429 || /rate limit/i.test(text) ? 60 : undefined;
}

function messageIn({ text }: Reply): string {
  try {
    const { message } = JSON.parse(text);
    return typeof message === 'string' ? ` (${shorten(message, MESSAGE_CHARS)})` : '';
  } catch {
    return '';
  }
}
