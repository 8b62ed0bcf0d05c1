import * as vscode from 'vscode';
import { rowStory, type RowStory } from '../../analysis/text/row-story';
import { messageOf } from '../../checking/findings';
import type { Fits } from '../state/fits';
import { withoutMarkdown } from '../workbench/plain-text';
import { inlineMode } from '../workbench/settings';
import { rangeOfCell } from './cell-range';
import { isWide } from './label-layout';
import { labelOf } from './label-text';

/** Explains a row that is atypical, skipped or has a suspect anywhere on its line, and any other on its label only. */
export function explainOnHover(fits: Fits): vscode.Disposable {
  const provideHover = (document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined => {
    const placement = fits.get(document.uri)?.result?.placement;
    if (!placement || inlineMode() === 'none') return undefined;
    const { range } = document.lineAt(position.line);
    const placed = placement.rowAt(position.line);
    const cells = placement.findingsAt(position.line);
    const under = cells.filter((cell) => rangeOfCell(cell).contains(position));
    // The cell under the pointer has its diagnostic, which the hover shows too.
    const findings = cells.filter((cell) => !under.includes(cell)).map(({ finding }) => finding);
    if (!placed) {
      const skipped = placement.skippedAt(position.line);
      const story = { cells: findings.map(messageOf), title: 'Skipped', meaning: skipped?.reason ?? '', facts: [] };
      return skipped || findings.length > 0 ? new vscode.Hover(markdownOf(story), range) : undefined;
    }
    const story = rowStory(placed.labelled, placed.row, findings);
    // On the cell itself, the row's figures would only bury it.
    if (under.length > 0) return new vscode.Hover(markdownOf({ ...story, facts: [] }), rangeOfCell(under[0]));
    if (findings.length > 0 || labelOf(placed) !== 'typical') return new vscode.Hover(markdownOf(story), range);
    const label = isWide(document, placement) ? range.start : range.end;
    return position.isEqual(label) ? new vscode.Hover(markdownOf(story), new vscode.Range(label, label)) : undefined;
  };
  return vscode.languages.registerHoverProvider('*', { provideHover });
}

function markdownOf({ cells, title, meaning, facts }: Omit<RowStory, 'reason'>): vscode.MarkdownString {
  const paragraphs = [
    ...cells.map((cell) => `**Worth checking:** ${withoutMarkdown(cell)}`),
    `**${withoutMarkdown(title)}**`,
    withoutMarkdown(meaning),
    facts.map((fact) => `- ${withoutMarkdown(fact)}`).join('\n'),
  ];
  return new vscode.MarkdownString(paragraphs.join('\n\n'));
}
