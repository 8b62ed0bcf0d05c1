import * as vscode from 'vscode';
import { placeIn, pointAt } from '../../table/csv/places';
import type { PlacedFinding } from '../state/placement';

/** It is found in the document's own text. A wrong decoding can part a row differently, and then the range is empty. */
export function rangeOfCell({ line, record, dialect, finding }: PlacedFinding): vscode.Range {
  const cell = finding.cells.at(0);
  if (!cell) return rangeIn(record, line, { start: 0, end: record.length });
  const [place, cellLine] = [placeIn(record, cell.position, dialect), line + cell.line - finding.line];
  const digitsOf = (text: string): string => text.replace(/\D/g, '');
  return place && digitsOf(place.text) === digitsOf(cell.text) ? rangeIn(record, line, place) : startOfLine(cellLine);
}

/** A part of a record that starts on `line`. */
export function rangeIn(record: string, line: number, { start, end }: { start: number; end: number }): vscode.Range {
  const [from, to] = [start, end].map((offset) => pointAt(record, offset));
  return new vscode.Range(line + from.lines, from.character, line + to.lines, to.character);
}

export function startOfLine(line: number): vscode.Range {
  return new vscode.Range(line, 0, line, 0);
}
