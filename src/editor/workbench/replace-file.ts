// Writes a file through VS Code's file system, in which a rename over a file first deletes that file.
import { CLOSE_IT, isHeld, patiently } from '../../common/held-files';
import { InputError } from '../../common/input-error';
import { baseName } from './file-key';

/** The part of `workspace.fs` that is needed. */
export interface FileSystem<Place> {
  stat(place: Place): PromiseLike<unknown>;
  writeFile(place: Place, bytes: Uint8Array): PromiseLike<void>;
  rename(from: Place, to: Place, options: { overwrite: boolean }): PromiseLike<void>;
  delete(place: Place): PromiseLike<void>;
}

/**
 * The draft is written first, and outlives any later failure. A file that exists is then written in place,
 * so that it keeps its permissions and a link keeps leading to it.
 */
export async function replaceFile<Place extends { readonly path: string }>(
  fs: FileSystem<Place>,
  target: Place,
  draft: Place,
  bytes: Uint8Array,
): Promise<void> {
  const discardDraft = (): PromiseLike<void> => fs.delete(draft).then(undefined, () => undefined);
  try {
    await fs.writeFile(draft, bytes);
  } catch (error) {
    await discardDraft();
    throw error;
  }
  const exists = await fs.stat(target).then(
    () => true,
    () => false,
  );
  try {
    await patiently(() => (exists ? fs.writeFile(target, bytes) : fs.rename(draft, target, { overwrite: false })));
  } catch (error) {
    const [name, spare] = [baseName(target.path), baseName(draft.path)];
    const cause = isHeld(error)
      ? CLOSE_IT
      : `The system reports: ${error instanceof Error ? error.message : String(error)}.`;
    throw new InputError(`Cannot write ${name}. ${cause} The result is in ${spare}, beside it.`);
  }
  if (exists) await discardDraft();
}
