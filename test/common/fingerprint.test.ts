import { expect, test } from 'vitest';
import { quickFingerprintOf } from '../../src/common/fingerprint';

test('a long file is told from one with another header or length, as text or as bytes', () => {
  const rows = '1,2\n'.repeat(50_000);
  const files = [`a,b\n${rows}`, `a,c\n${rows}`, `a,b\n${rows}3,4\n`];
  const fingerprints = files.map(quickFingerprintOf);
  expect(new Set(fingerprints).size).toBe(3);
  expect(files.map((file) => quickFingerprintOf(Buffer.from(file)))).toEqual(fingerprints);
});
