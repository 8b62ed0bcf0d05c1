// Compiles the AssemblyScript kernel into a module that holds its bytes, so that no code needs a path to it.
import { writeFile } from 'node:fs/promises';
import asc from 'assemblyscript/asc';

const FOLDER = 'src/model/kernel';
const FLAGS = [
  '-O3',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--uncheckedBehavior',
  'always',
  '--noAssert',
  '--use',
  'abort=',
];

export async function buildKernel(): Promise<void> {
  let binary: Uint8Array | string = '';
  const { error } = await asc.main([`${FOLDER}/assembly/index.ts`, '--outFile', 'kernel.wasm', ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_name: string, contents: Uint8Array | string): void => {
      binary = contents;
    },
  });
  if (error) throw error;
  await writeFile(`${FOLDER}/binary.js`, `export const KERNEL_BASE64 = '${Buffer.from(binary).toString('base64')}';\n`);
}
