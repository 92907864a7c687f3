import { Differ } from '../diff/differ.js';
import { RULE_GROUPS } from '../rules/catalogue.js';
import { exampleDocuments } from '../rules/examples.js';
import type { Rule } from '../rules/rule.js';
import { explanationOf } from './findings/explanation.js';

export function listRules(): string {
  const groups = Object.entries(RULE_GROUPS).map(([title, rules]) => {
    const rows = Object.entries(rules).map(([id, { summary }]) => `  ${id.padEnd(24)} ${summary}`);
    return [title, ...rows].join('\n');
  });
  return `${groups.join('\n\n')}\n\nRun "specdelta rules ID" for an example.\n`;
}

/** A rule's example, with what specdelta really reports for it. */
export function explainRule(id: string, rule: Rule): string {
  const [frame, old, next] = rule.example;
  const [before = '', after = ''] = exampleDocuments(rule);
  const changes = new Differ().compare(before, after).changes.filter((change) => change.rule === id);
  const indent = (text: string): string => text.replace(/^/gm, '  ');
  const reported = changes.flatMap((change) => [
    `${change.severity}: ${change.description}`,
    ...[...explanationOf(change), ...(change.advice ? [`To migrate: ${change.advice}`] : [])].map(indent),
  ]);
  const sections = [
    `Before (${frame}):\n${indent(old)}`,
    `After:\n${indent(next)}`,
    `Reported as:\n${indent(reported.join('\n'))}`,
    ...(rule.remedy ? [`Without a break:\n${indent(rule.remedy.text)}`] : []),
  ];
  return `${[`${id} (scope: ${rule.scope})\n${rule.summary}`, ...sections].join('\n\n')}\n`;
}

/** The catalogue as Markdown tables, for the manual. */
export function ruleTables(): string {
  const tables = Object.entries(RULE_GROUPS).map(([title, rules]) => {
    const rows = Object.entries(rules).map(([id, { summary }]) => `| \`${id}\` | ${summary} |`);
    return [`### ${title}`, '', '| Rule | Reports |', '|---|---|', ...rows].join('\n');
  });
  return `${tables.join('\n\n')}\n`;
}
