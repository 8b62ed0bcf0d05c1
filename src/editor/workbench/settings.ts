// The user's settings.
import * as vscode from 'vscode';
import { OPTION_KEYS, READING_KEYS, type OptionTexts } from '../../fitting/request/options';
import { showBriefly } from './messages';

export const SECTION = 'contaminatedCwm';

const INLINE_MODES = ['all', 'atypical', 'none'] as const;
type InlineMode = (typeof INLINE_MODES)[number];

/** Each option of the fit is a setting of the same name. How a file is read is a matter for that file alone. */
export function optionSettings(uri: vscode.Uri): OptionTexts {
  const settings = vscode.workspace.getConfiguration(SECTION, uri);
  const keys = OPTION_KEYS.filter((key) => !READING_KEYS.includes(key));
  return Object.fromEntries(
    keys.map((key) => [key, String(settings.get<string | number | boolean | null>(key) ?? '')]),
  );
}

export function isEnabled(setting: 'refitOnSave' | 'showInProblems' | 'checkOnOpen', uri: vscode.Uri): boolean {
  return vscode.workspace.getConfiguration(SECTION, uri).get(setting) === true;
}

/** Patterns as in a .gitignore at the top of the workspace folder. */
export function exclusions(uri: vscode.Uri): string[] {
  const patterns = vscode.workspace.getConfiguration(SECTION, uri).get<unknown>('exclude');
  return Array.isArray(patterns) ? patterns.map(String) : [];
}

export function inlineMode(): InlineMode {
  const mode = vscode.workspace.getConfiguration(SECTION).get('inlineLabels');
  return INLINE_MODES.find((each) => each === mode) ?? 'all';
}

/** Moves on to the next mode, in the place where the present one is set. */
export async function cycleInlineMode(): Promise<void> {
  const settings = vscode.workspace.getConfiguration(SECTION);
  const next = INLINE_MODES[(INLINE_MODES.indexOf(inlineMode()) + 1) % INLINE_MODES.length];
  await settings.update('inlineLabels', next, settings.inspect('inlineLabels')?.workspaceValue === undefined);
  const wording: Record<InlineMode, string> = { all: 'on all rows', atypical: 'on atypical rows only', none: 'hidden' };
  showBriefly(`CWM labels: ${wording[next]}`);
}

export function onDidChangeSetting(setting: string, listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration(`${SECTION}.${setting}`)) listener();
  });
}
