// The help: one screen for the program, and the options under each command.
import {
  flagOf,
  OPTION_KEYS,
  OPTIONS,
  READING_KEYS,
  SCORING_KEYS,
  SWITCH_KEYS,
  type OptionKey,
} from '../fitting/request/options';
import type { CommandWord } from './arguments';
import { textTable } from './text-table';

const MOST_CHOICES_LISTED = 6;

const OVERVIEW = `Finds a table's groups, each with its own regression line, labels every row
typical, outlier, good leverage or bad leverage, and says which cells to check.

Usage
  cwm check FILE              choose the columns, fit them, and check the cells
  cwm check FILE|FOLDER ...   list the cells to check in several tables
  cwm fit FILE --y Y --x X    fit just what is named, and compare the models
  cwm score REPORT.json FILE  label and predict another file with a saved fit

Often wanted
  --y COLUMN, --x COLUMN      a response, and a covariate; both are repeatable
  --k 1-5                     the numbers of groups to compare
  --html FILE                 save the result as one page, to send
  --output FILE [--details]   save the table with labels [and fitted values]
  --report FILE, --json       save or print the report

"cwm check --help" lists all of that command's options, as do the others.
Exit status: 0 for success, 2 for input that cannot be used, 1 for a bug.
`;

const COLUMNS = 'A COLUMN is a header name or a 1-based position. An --x of text is a category.';

const USAGE: Readonly<Record<CommandWord, string>> = {
  check: `Usage: cwm check FILE [options]
       cwm check FILE|FOLDER ... [options]

Finds the groups and their lines, and lists the cells to check. Of several tables it lists only the
cells. It chooses whichever of --y and --x is not given.
${COLUMNS}`,
  fit: `Usage: cwm fit FILE --y COLUMN [--y ...] --x COLUMN [--x ...] [options]

Fits a contaminated Gaussian cluster-weighted model. With no column named, the last numeric one is
fitted on the others; with --x alone, rows are grouped with no regression.
${COLUMNS}`,
  score: `Usage: cwm score REPORT.json FILE [options]

Labels another file with a saved fit. A row that lacks a response gets its mean, and a range.`,
};

const FITTING = [
  ['--categorical COLUMN', 'a covariate whose numbers are codes for levels'],
  ['--allow-for COLUMN', 'take the effect of this column out first, alike in all groups'],
  ['--allow-for-levels COLUMN', 'the same, when its numbers are codes for levels'],
  ['--subject COLUMN', 'keep the rows with one value of it in one group; none stops check from choosing one'],
  ['--offset COLUMN', "a count's exposure, such as its years at risk; its log is added to the line"],
  ['--known COLUMN', 'fix the group of the rows in which this column is filled'],
  ['--known-labels COLUMN', 'fix the label of the rows in which this column is filled'],
  ['--compare COLUMN', 'compare the fitted groups with this column'],
  ['--check-all', 'check every column, although --y and --x name those of the fit'],
  ['--as-named', 'check adds no response or covariate to those that are named'],
  ['--covariance VALUE', 'set --x-covariance and --y-covariance together'],
  ...OPTION_KEYS.filter((key) => !READING_KEYS.includes(key)).flatMap(optionRows),
  ['--workers N', 'threads to use; the result is the same for any number'],
];

const MANY_TABLES = [['--exclude PATTERN', 'pass over what matches, as in a .gitignore; repeatable']];

const WRITING = [
  ['--json', 'print the report instead of a summary; of many tables, one a line'],
  ['--report FILE', 'save the report'],
  ['--html FILE', 'save the result as one page, which opens offline in any browser'],
  ['--output FILE', "save the table with each row's group, label and probabilities"],
  ['--details', "add to that the group's name, the fitted value, the residual and the range"],
  ['--cleaned FILE', 'save the table without its atypical rows'],
  ['--drop KINDS', 'the kinds that --cleaned leaves out (default outlier,bad-leverage)'],
  ['--suspects FILE', 'save the cells that are worth checking, one a row'],
  ['--fixed FILE', 'save a copy with the fixes that the table proves, and print them'],
  ['--sarif FILE', 'save the findings for code review, of one table or many'],
  ['--accept-all', "call today's findings correct, in .cwm-accepted.json; that file"],
  ['', "  shows their values and their rows' names to whoever reads it"],
  ['--fail-on-suspects', 'exit with status 3 when any cell is worth checking'],
  ['--force', 'replace an existing file; the source is never replaced'],
];

export function helpText(command?: CommandWord): string {
  if (!command) return OVERVIEW;
  const sections = Object.entries({
    Fitting: command === 'score' ? [] : FITTING,
    'Many tables': command === 'check' ? MANY_TABLES : [],
    'Reading (a FILE of - is standard input)': (command === 'score' ? SCORING_KEYS : READING_KEYS).flatMap(optionRows),
    Writing: WRITING,
  }).flatMap(([title, rows]) => (rows.length > 0 ? [title, ...textTable(rows, 'l')].join('\n') : []));
  return `${[USAGE[command], ...sections].join('\n\n')}\n`;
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
