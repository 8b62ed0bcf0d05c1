// The README as the extension's own page, where a picture or a link works only with a whole HTTPS address.

const RELATIVE_LINK = /(!?)\[([^\]]*)\]\((?!https:|#)([^)]+)\)/g;
const MANUAL = /^## Manual\n[^]*?(?=^The licence)/m;

export function extensionPage(readme: string, repository: string | undefined): string {
  if (repository === undefined)
    return readme
      .replace(MANUAL, '## Manual\n\nIt is in the `docs` folder of the installed extension.\n\n')
      .replace(/ \(\[[^\]]*\]\((?!https:)[^)]+\)\)/g, '')
      .replace(RELATIVE_LINK, (_, picture: string, text: string) => (picture ? '' : text));
  const base = repository.replace(/(?:\.git|\/)$/, '');
  return readme.replace(
    RELATIVE_LINK,
    (_, picture: string, text: string, path: string) =>
      `${picture}[${text}](${base}/${picture ? 'raw' : 'blob'}/HEAD/${path})`,
  );
}
