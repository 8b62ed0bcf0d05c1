// On Windows, a file that Excel or a virus scanner has open cannot be replaced, and sometimes not read.

/** A scanner lets go within these waits, in milliseconds. Excel does not. */
const WAITS = [50, 100, 200, 400, 800];

export const CLOSE_IT = 'Another program seems to have it open. Close it in the other program, and try again.';

/** Node names the cause in an error's message as well as its code, and VS Code passes only the message on. */
export function isHeld(error: unknown): boolean {
  return error instanceof Error && /\b(?:EBUSY|EPERM)\b/.test(error.message);
}

export async function patiently<T>(action: () => PromiseLike<T>): Promise<T> {
  for (const wait of WAITS) {
    try {
      return await action();
    } catch (error) {
      if (!isHeld(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }
  return action();
}

/** Where a result stays when its own file cannot be replaced. */
export function spareName(name: string): string {
  return name.replace(
    /(?:\.[^.]+)?$/,
    (extension) => `.new-${Math.random().toString(36).slice(2, 8).padEnd(6, '0')}${extension}`,
  );
}

export function isSpareName(name: string): boolean {
  return /\.new-[a-z\d]{6}(?:\.[^.]+)?$/.test(name);
}
