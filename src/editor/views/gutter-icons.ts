// The icons that show a row's kind in the gutter. A wavy line under one says that the row has a suspect.
import * as vscode from 'vscode';
import type { Label } from '../../model/labels/labels';

/** The shapes of the labels' symbols, and the default colours of their text. An icon cannot take a theme's colour. */
const SHAPES: Readonly<Record<Label, { path: string; light: string; dark: string }>> = {
  typical: { path: 'M8 3.5a3 3 0 1 0 0 6a3 3 0 1 0 0-6', light: '#767676', dark: '#a8a8a8' },
  outlier: { path: 'M8 2l5 9H3z', light: '#9a5b00', dark: '#f2b134' },
  'good leverage': { path: 'M8 2l4.5 4.5L8 11 3.5 6.5z', light: '#66523a', dark: '#e3cfae' },
  'bad leverage': {
    path: 'M5 2l3 3 3-3 1.5 1.5-3 3 3 3L11 11 8 8l-3 3-1.5-1.5 3-3-3-3z',
    light: '#b3185c',
    dark: '#ff7fb6',
  },
};
const WAVE = { path: 'M1 14l2-1.5L5.5 14 8 12.5l2.5 1.5 2.5-1.5 2 1.5', light: '#c4260e', dark: '#ff6b57' };

export function gutterDecoration(label: Label, hasSuspect: boolean): vscode.TextEditorDecorationType {
  const [light, dark] = (['light', 'dark'] as const).map((theme) => {
    const wave = hasSuspect ? `<path d="${WAVE.path}" fill="none" stroke="${WAVE[theme]}" stroke-width="1.6"/>` : '';
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="${SHAPES[label].path}" fill="${SHAPES[label][theme]}"/>${wave}</svg>`;
    return { gutterIconPath: vscode.Uri.parse(`data:image/svg+xml;base64,${btoa(svg)}`), gutterIconSize: '16px' };
  });
  return vscode.window.createTextEditorDecorationType({ light, dark });
}
