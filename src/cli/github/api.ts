import type { IncomingHttpHeaders } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { proxyFor } from '../../load/sources/http/proxy.js';
import { networkFault, sendRequest } from '../../load/sources/http/request.js';
import { shorten } from '../../rules/words.js';

const REQUEST_TIMEOUT_MS = 15_000;
/** The most that one run waits for rate limits, in all. */
const MAX_WAIT_SECONDS = 30;
const MAX_ATTEMPTS = 5;
const MAX_PAGES = 100;
const MESSAGE_CHARS = 200;

/** GitHub said no. */
export class GithubRefusal extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly isRateLimit = false,
  ) {
    super(message);
  }
}

/** The request got no answer, or a server's error. It may have taken effect, and another try may work. */
export class Outage extends Error {}

interface ApiReply {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** GitHub's REST API, for the workflow's repository. The token goes to the API's origin and nowhere else. */
export class GithubApi {
  private readonly root: string;
  private readonly repository: string;
  private waited = 0;

  constructor(private readonly token: string) {
    const { GITHUB_API_URL: root, GITHUB_REPOSITORY: repository } = process.env;
    if (!root || !repository) throw new Error('GITHUB_API_URL or GITHUB_REPOSITORY is not set');
    this.root = root.replace(/\/+$/, '');
    this.repository = repository;
  }

  async call<T>(method: 'GET' | 'POST' | 'PATCH', path: string, body?: object): Promise<T> {
    return JSON.parse((await this.send(method, this.urlOf(path), body)).text);
  }

  /** The items of a list. Each page is asked for only when the one before it is used up. */
  async *list<T>(path: string): AsyncGenerator<T> {
    let url = this.urlOf(`${path}?per_page=100`);
    for (let page = 0; page < MAX_PAGES; page++) {
      const { text, headers } = await this.send('GET', url);
      const items: unknown = JSON.parse(text);
      if (!Array.isArray(items)) throw new Error('the answer is not a list');
      yield* items;
      const next = /<([^<>]*)>\s*;\s*rel="next"/.exec(String(headers.link))?.[1];
      if (!next) return;
      url = new URL(next, url);
    }
    throw new Error(`the list has more than ${MAX_PAGES} pages`);
  }

  /** A path that does not start with a slash is below the repository's own. */
  private urlOf(path: string): URL {
    return new URL(this.root + (path.startsWith('/') ? path : `/repos/${this.repository}/${path}`));
  }

  private async send(method: string, start: URL, body?: object): Promise<ApiReply> {
    let url = start;
    for (let attempt = 1; ; attempt++) {
      const reply = await this.request(method, url, body);
      if (reply.status < 300) return reply;
      if (reply.status >= 500) throw new Outage(`GitHub answered ${reply.status}${messageIn(reply)}`);
      const location = reply.status < 400 ? reply.headers.location : undefined;
      const pause = pauseFor(reply);
      const canWait = pause !== undefined && this.waited + pause <= MAX_WAIT_SECONDS;
      if (attempt === MAX_ATTEMPTS || !(location || canWait))
        throw new GithubRefusal(
          `GitHub answered ${reply.status}${messageIn(reply)}`,
          reply.status,
          pause !== undefined,
        );
      // A renamed repository redirects, and the request is repeated there with the same method.
      if (location) url = new URL(location, url);
      else if (pause) {
        this.waited += pause;
        await sleep(pause * 1000);
      }
    }
  }

  private async request(method: string, url: URL, body?: object): Promise<ApiReply> {
    if (url.origin !== new URL(this.root).origin) throw new Error(`the answer leads to another host, ${url.origin}`);
    const headers = {
      accept: 'application/vnd.github+json',
      authorization: `Bearer ${this.token}`,
      'content-type': 'application/json',
      'x-github-api-version': '2022-11-28',
    };
    const signal = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
    const proxy = proxyFor(url);
    try {
      const response = await sendRequest(url, proxy, { method, headers, body: body && JSON.stringify(body), signal });
      return { status: response.statusCode ?? 0, headers: response.headers, text: await readText(response) };
    } catch (error) {
      throw new Outage(signal.aborted ? 'GitHub did not answer in time' : networkFault(error));
    }
  }
}

/** The seconds that GitHub asks a client to wait, if the reply is a rate limit. */
function pauseFor({ status, headers, text }: ApiReply): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const atLeastOne = (seconds: number): number => (Number.isNaN(seconds) ? 60 : Math.max(1, Math.ceil(seconds)));
  if (headers['retry-after']) return atLeastOne(Number(headers['retry-after']));
  if (headers['x-ratelimit-remaining'] === '0')
    return atLeastOne(Number(headers['x-ratelimit-reset']) - Date.now() / 1000);
  // A secondary limit may come with neither header, and then means a minute.
  return status === 429 || /rate limit/i.test(text) ? 60 : undefined;
}

function messageIn({ text }: ApiReply): string {
  try {
    const { message } = JSON.parse(text);
    return typeof message === 'string' ? ` (${shorten(message, MESSAGE_CHARS)})` : '';
  } catch {
    return '';
  }
}
