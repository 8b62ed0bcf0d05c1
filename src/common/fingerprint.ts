/** FNV-1a with the length: enough to tell that a text has changed, and no more. */
export function fingerprintOf(content: string | Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < content.length; at++)
    hash = Math.imul(hash ^ (typeof content === 'string' ? content.charCodeAt(at) : content[at]), 0x01000193);
  return `${content.length}:${(hash >>> 0).toString(36)}`;
}
