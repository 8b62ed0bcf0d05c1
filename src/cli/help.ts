import { flagOf, OPTION_KEYS, OPTIONS, READING_KEYS, SWITCH_KEYS, type OptionKey } from '../fitting/request/options';
import { textTable } from './text-table';

const MOST_CHOICES_LISTED = 6;

export function helpText(): string {
  return `Says which cells of a table are worth checking. It finds groups, each with its own regression
line, and labels every row typical, outlier, good leverage or bad leverage, with a contaminated
Gaussian cluster-weighted model.

Usage
  cwm check FILE [options]                 find the groups and their lines, and list the cells to check
  cwm check FILE|FOLDER ... [options]      list the cells to check in several tables
  cwm fit FILE --y COLUMN [--y ...] --x COLUMN [--x ...] [options]
  cwm score REPORT.json FILE [options]     label another file with a saved fit

A COLUMN is a header name or a 1-based position. A FILE of - is standard input. "check" chooses
whichever of --y and --x is not given. For "fit" with neither, the last numeric column is fitted on
the others; with --x alone, rows are grouped with no regression. An --x of text is a category.

Fitting
${textTable(
  [
    ['--categorical COLUMN', 'a covariate whose numbers are codes for levels'],
    ['--allow-for COLUMN', 'take the effect of this column out first, alike in all groups'],
    ['--allow-for-levels COLUMN', 'the same, when its numbers are codes for levels'],
    ['--known COLUMN', 'fix the group of the rows in which this column is filled'],
    ['--known-labels COLUMN', 'fix the label of the rows in which this column is filled'],
    ['--compare COLUMN', 'compare the fitted groups with this column'],
    ['--check-all', 'check every column, although --y and --x name those of the fit'],
    ['--as-named', 'check adds no response or covariate to those that are named'],
    ['--covariance VALUE', 'set --x-covariance and --y-covariance together'],
    ...OPTION_KEYS.filter((key) => !READING_KEYS.includes(key)).flatMap(optionRows),
    ['--workers N', 'threads to use; the result is the same for any number'],
  ],
  'l',
).join('\n')}

Many tables
  --exclude PATTERN  pass over what matches, as in a .gitignore; repeatable

Reading (each is otherwise worked out from the file)
${textTable(READING_KEYS.flatMap(optionRows), 'l').join('\n')}

Writing
  --json          print the report instead of a summary; of many tables, one a line
  --report FILE   save the report
  --html FILE     save the result as one page, which opens offline in any browser
  --output FILE   save the table with each row's group, label and probabilities
  --cleaned FILE  save the table without its atypical rows
  --drop KINDS    the kinds that --cleaned leaves out (default outlier,bad-leverage)
  --suspects FILE save the cells that are worth checking, one a row
  --fixed FILE    save a copy with the fixes that the table proves, and print them
  --sarif FILE    save the findings for code review, of one table or many
  --accept-all    call today's findings correct, in .cwm-accepted.json; that file
                  shows their values and their rows' names to whoever reads it
  --force         replace an existing file; the source is never replaced

Exit status: 0 for success, 2 for input that cannot be used, 1 for a bug. With
--fail-on-suspects it is 3 when any cell is worth checking.
`;
}

function optionRows(key: OptionKey): string[][] {
  const { help, choices, fallback } = OPTIONS[key];
  if (SWITCH_KEYS.includes(key)) return [[`--${flagOf(key)}`, help]];
  const byDefault = fallback ? ` (default ${fallback})` : '';
  const flag = `--${flagOf(key)} VALUE`;
  return choices && choices.length <= MOST_CHOICES_LISTED
    ? [
        [flag, `${choices.join(', ')}${byDefault}:`],
        ['', `  ${help}`],
      ]
    : [[flag, `${help}${byDefault}`]];
}
