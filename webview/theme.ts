// The theme's colours, for the canvases, which cannot use CSS variables themselves.

export interface Theme {
  readonly text: string;
  readonly background: string;
  readonly grid: string;
  readonly font: string;
  readonly group: (slot: number) => string;
}

/** panel.css defines this many group colours. */
const GROUP_COLOURS = 9;

export function currentTheme(): Theme {
  const style = getComputedStyle(document.body);
  const variable = (name: string): string => style.getPropertyValue(name).trim();
  return {
    text: variable('--vscode-foreground'),
    background: variable('--vscode-editor-background'),
    grid: variable('--grid'),
    font: style.fontFamily,
    group: (slot) => variable(`--${groupClass(slot)}`),
  };
}

export function groupClass(slot: number): string {
  return `group-${slot % GROUP_COLOURS}`;
}

/** VS Code announces a new theme by rewriting the root's variables and the body's attributes. */
export function onThemeChange(react: () => void): void {
  const observer = new MutationObserver(react);
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  observer.observe(document.body, { attributeFilter: ['class'] });
}
