import { messageOf } from '../../support/errors.js';
import { printNotices } from '../io.js';
import { GithubApi } from './api.js';
import type { Label, WorkflowEvent } from './event.js';

/** Whether the pull request has a label. GitHub ignores the case of labels. */
export async function hasLabel(event: WorkflowEvent, label: string, token: string | undefined): Promise<boolean> {
  const labels = event.pull_request?.labels ?? (await labelsInQueue(event, token));
  return labels.some(({ name }) => name?.toLowerCase() === label.toLowerCase());
}

/** A merge group's event has no labels. Its branch names the pull request: `gh-readonly-queue/main/pr-7-COMMIT`. */
async function labelsInQueue(event: WorkflowEvent, token: string | undefined): Promise<Label[]> {
  const number = /\/pr-(\d+)-[\da-f]+$/.exec(event.merge_group?.head_ref ?? '')?.[1];
  const labels: Label[] = [];
  if (!number) return labels;
  try {
    if (!token) throw new Error('the action has no "token" input');
    for await (const label of new GithubApi(token).list<Label>(`issues/${number}/labels`)) labels.push(label);
  } catch (error) {
    printNotices([{ message: `The labels of pull request ${number} could not be read: ${messageOf(error)}` }]);
  }
  return labels;
}
