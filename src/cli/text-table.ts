/** Lines of aligned columns. `alignment` has an l or an r per column; the last letter serves any further ones. */
export function textTable(rows: readonly (readonly string[])[], alignment: string, indent: string = '  '): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row.at(column)?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    alignment[Math.min(column, alignment.length - 1)] === 'r'
      ? cell.padStart(width(column))
      : cell.padEnd(width(column));
  return rows.map((row) => `${indent}${row.map(pad).join('  ')}`.trimEnd());
}
