// Follows the lines of a text through edits, without saying whether their content changed.
// Lines are 0-based, as in the editor.

export interface Edit {
  readonly start: { readonly line: number; readonly character: number };
  readonly end: { readonly line: number; readonly character: number };
  readonly text: string;
}

/** Consecutive lines of the original text that are still consecutive. */
interface Run {
  readonly original: number;
  readonly current: number;
  readonly length: number;
}

export class LineMap {
  private runs: Run[] = [{ original: 0, current: 0, length: Infinity }];

  /** Where an original line is now, unless it is gone. */
  currentOf(original: number): number | undefined {
    const run = this.runAt('original', original);
    return run && run.current + original - run.original;
  }

  originalOf(current: number): number | undefined {
    const run = this.runAt('current', current);
    return run && run.original + current - run.current;
  }

  /** For a change that cannot be followed. */
  forgetAll(): void {
    this.runs = [];
  }

  /** `readsAs` tells whether a line of the edited text reads as an original line did. */
  apply({ start, end, text }: Edit, readsAs?: (original: number, current: number) => boolean): void {
    const added = text.split(/\r\n|\r|\n/).length - 1;
    if (added === 0 && start.line === end.line) return;
    // A split line lives on in one half only, and of two joined lines only one does.
    const lastOriginal = this.originalOf(end.line);
    const endSurvives =
      (end.character === 0 && (/[\r\n]$/.test(text) || (text === '' && start.character === 0))) ||
      this.originalOf(start.line) === undefined ||
      (lastOriginal !== undefined && readsAs?.(lastOriginal, start.line + added) === true);
    const keepsBoth = added > 0 && start.line < end.line;
    const keptBefore = keepsBoth || !endSurvives ? start.line + 1 : start.line;
    const keptFrom = keepsBoth || endSurvives ? end.line : end.line + 1;
    const shift = added - (end.line - start.line);
    this.runs = this.runs.flatMap((run) => {
      const skipped = Math.max(0, keptFrom - run.current);
      const before = { ...run, length: Math.min(run.length, keptBefore - run.current) };
      const after = {
        original: run.original + skipped,
        current: run.current + skipped + shift,
        length: run.length - skipped,
      };
      return [before, after].filter(({ length }) => length > 0);
    });
  }

  private runAt(side: 'original' | 'current', line: number): Run | undefined {
    let [low, high] = [0, this.runs.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.runs[middle][side] + this.runs[middle].length <= line) low = middle + 1;
      else high = middle;
    }
    const run = this.runs.at(low);
    return run && run[side] <= line ? run : undefined;
  }
}
