// VS Code finds markup in much of what it shows. These keep a file's own text from being taken for any.

/** Notifications turn [text](target) into a link, which may run a command. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** Quick picks and the status bar turn $(name) into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}

/** Escapes all punctuation, which also stops addresses from becoming links. */
export function withoutMarkdown(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
}
