import * as vscode from 'vscode';
import { InputError } from '../../common/input-error';
import { withoutLinks } from './plain-text';

const BRIEF_MESSAGE_MS = 3000;

export function describeFailure(error: unknown): string {
  if (error instanceof InputError) return error.message;
  const detail = error instanceof Error ? error.message : String(error);
  if (error instanceof vscode.FileSystemError)
    return `The file could not be read or written. Check that it exists and that you may use it. ${detail}`;
  console.error(error);
  return `Contaminated CWM failed, through no fault of your file. Try again, with fewer rows or columns if memory is short. ${detail}`;
}

export function showError(message: string, ...actions: string[]): Thenable<string | undefined> {
  return vscode.window.showErrorMessage(withoutLinks(message), ...actions);
}

export function showWarning(message: string, ...actions: string[]): Thenable<string | undefined> {
  return vscode.window.showWarningMessage(withoutLinks(message), ...actions);
}

export function showInformation(message: string, ...actions: string[]): Thenable<string | undefined> {
  return vscode.window.showInformationMessage(withoutLinks(message), ...actions);
}

export function showBriefly(message: string): void {
  vscode.window.setStatusBarMessage(message, BRIEF_MESSAGE_MS);
}

/** Runs a user's action so that any failure ends in a message. */
export async function reportingFailure(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    void showError(describeFailure(error));
  }
}
