import * as vscode from 'vscode';
import { rowStory, type RowStory } from '../../analysis/text/row-story';
import type { Fits } from '../state/fits';
import { withoutMarkdown } from '../workbench/plain-text';
import { inlineMode } from '../workbench/settings';

/** Explains an atypical or skipped row anywhere on its line, and a typical one on its label only. */
export function explainOnHover(fits: Fits): vscode.Disposable {
  const provideHover = (document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined => {
    const placement = fits.get(document.uri)?.result?.placement;
    if (!placement || inlineMode() === 'none') return undefined;
    const { range } = document.lineAt(position.line);
    const row = placement.rowAt(position.line);
    if (row === undefined) {
      const skipped = placement.skippedAt(position.line);
      return skipped && new vscode.Hover(markdownOf({ title: 'Skipped', meaning: skipped.reason, facts: [] }), range);
    }
    const isTypical = placement.labelled.rows.labels[row] === 0;
    if (isTypical && position.isBefore(range.end)) return undefined;
    return new vscode.Hover(
      markdownOf(rowStory(placement.labelled, row)),
      isTypical ? new vscode.Range(range.end, range.end) : range,
    );
  };
  return vscode.languages.registerHoverProvider('*', { provideHover });
}

function markdownOf({ title, meaning, facts }: Pick<RowStory, 'title' | 'meaning' | 'facts'>): vscode.MarkdownString {
  const list = facts.map((fact) => `- ${withoutMarkdown(fact)}`).join('\n');
  return new vscode.MarkdownString(`**${withoutMarkdown(title)}**\n\n${withoutMarkdown(meaning)}\n\n${list}`);
}
