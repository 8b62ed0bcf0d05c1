// One key for all the spellings of a file's name.

const PLATFORM = typeof process === 'undefined' ? 'browser' : process.platform;

/** Windows and macOS take names that differ only in letter case, or in how an accent is encoded, for one. */
export function fileKey(uri: { toString(): string }, platform: string = PLATFORM): string {
  const text = uri.toString();
  if (!text.startsWith('file:') || (platform !== 'win32' && platform !== 'darwin')) return text;
  const name = decodeURIComponent(text).toLowerCase();
  return platform === 'darwin' ? name.normalize() : name;
}

export function areOneFile(one: { toString(): string } | undefined, other: { toString(): string }): boolean {
  return one !== undefined && fileKey(one) === fileKey(other);
}

/** Whether `file` is `place` itself, or is in that folder at any depth. */
export function isWithin(file: { toString(): string }, place: { toString(): string }): boolean {
  return `${fileKey(file)}/`.startsWith(`${fileKey(place)}/`);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
