import * as vscode from 'vscode';
import type { PlacedCell } from '../state/placement';

export function rangeOfCell({ cellLine, suspect: { place } }: PlacedCell): vscode.Range {
  return new vscode.Range(cellLine, place.start, cellLine, place.start + place.text.length);
}
