/** FNV-1a with the length: enough to tell that a text has changed, and no more. */
export function fingerprintOf(content: string | Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < content.length; at++)
    hash = Math.imul(hash ^ (typeof content === 'string' ? content.charCodeAt(at) : content[at]), 0x01000193);
  return `${content.length}:${(hash >>> 0).toString(36)}`;
}

const OPENING = 2 ** 16;

/** Of a file's length and its opening, which name its columns. Reading all of a long one would hold up the editor. */
export function quickFingerprintOf(content: string | Uint8Array): string {
  return `${content.length}:${fingerprintOf(content.slice(0, OPENING))}`;
}
