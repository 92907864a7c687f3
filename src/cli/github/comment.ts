import { setTimeout as sleep } from 'node:timers/promises';
import { escapeMarkdown, oneLine } from '../../report/escape.js';
import { digestOf } from '../../support/digest.js';
import { messageOf } from '../../support/errors.js';
import { printMessage } from '../io.js';
import { GithubApi, GithubRefusal, Outage } from './api.js';
import { addToSummary } from './job-summary.js';

export interface PullRequest {
  number: number;
  token: string;
  /** Says what the job checks, and how. A job with another key keeps a comment of its own. */
  key: string;
}

/** Anything shorter is no secret, and masking it would garble the text. */
const SHORTEST_TOKEN = 12;
const RETRY_PAUSES_MS = [500, 1000, 3000];

interface Comment {
  id: number;
  body?: string;
  user?: { login?: string; type?: string } | null;
}

/**
 * Keeps one comment up to date. Without `mayCreate` it only rewrites one that is there, so that a pull request which breaks
 * nothing stays quiet. It never throws: the verdict does not depend on it.
 */
export async function updateComment(
  { number, token, key }: PullRequest,
  text: string,
  mayCreate: boolean,
): Promise<void> {
  const marker = `<!-- specdelta ${digestOf(key, 12)} -->`;
  const redacted = (words: string): string => (token.length < SHORTEST_TOKEN ? words : words.replaceAll(token, '***'));
  try {
    const api = new GithubApi(token);
    const body = `${marker}\n${redacted(text)}`;
    // Each try looks for the comment anew, since a POST that failed may still have made it.
    await retryingOutages(async () => {
      const own = await findOwnComment(api, `issues/${number}/comments`, marker);
      if (own && (own.body === body || (await rewrite(api, `issues/comments/${own.id}`, body)))) return;
      if (mayCreate) await api.call('POST', `issues/${number}/comments`, { body });
    });
  } catch (error) {
    const message = redacted(`The pull request's comment was not written: ${whyNot(error)}. The verdict stands.`);
    printMessage(oneLine(`notice: ${message}`));
    addToSummary(`\n${escapeMarkdown(message)}`);
  }
}

async function retryingOutages(task: () => Promise<void>): Promise<void> {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      return await task();
    } catch (error) {
      if (!(error instanceof Outage)) throw error;
      await sleep(pause);
    }
  }
  return task();
}

/** Anyone can paste the marker into a comment, and a token that may write can edit theirs too. */
async function findOwnComment(api: GithubApi, path: string, marker: string): Promise<Comment | undefined> {
  let self: Promise<Comment['user']> | undefined;
  for await (const comment of api.list<Comment>(path)) {
    if (!comment.body?.startsWith(marker)) continue;
    const { login = '', type } = comment.user ?? {};
    if (type === 'Bot' || login.endsWith('[bot]')) return comment;
    // Only a person's token has a user; a workflow's is refused here.
    self ??= api.call<Comment['user']>('GET', '/user').catch((error) => {
      if (error instanceof GithubRefusal && !error.isRateLimit) return null;
      throw error;
    });
    if (login && (await self)?.login === login) return comment;
  }
  return undefined;
}

/** False if the comment has just been deleted. */
async function rewrite(api: GithubApi, path: string, body: string): Promise<boolean> {
  try {
    await api.call('PATCH', path, { body });
    return true;
  } catch (error) {
    if (error instanceof GithubRefusal && error.status === 404) return false;
    throw error;
  }
}

function whyNot(error: unknown): string {
  if (!(error instanceof GithubRefusal)) return messageOf(error);
  if (error.isRateLimit) return `the token's rate limit is used up. ${error.message}`;
  return error.status === 403 || error.status === 404
    ? `${error.message}. The token needs "pull-requests: write", which it never has on a pull request from a fork`
    : error.message;
}
