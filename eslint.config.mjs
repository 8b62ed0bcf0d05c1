import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** Each layer may import only those after it. */
const LAYERS = ['editor', 'cli', 'worker', 'analysis', 'table', 'model'];

const forbid = (regex, message) => ({ regex, message });
const NO_VSCODE = forbid('^vscode$', 'Only src/editor talks to VS Code.');
const NO_NODE = forbid('^node:', 'This code also runs in the panel, where there is no Node.');
const NO_TOOLKIT = forbid('^@vscode/webview-ui-toolkit', 'Use the wrappers in webview/toolkit.ts.');
const restrict = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

function layerRules(layer, index) {
  const above = ['webview', 'extension', ...LAYERS.slice(0, index)];
  if (index > LAYERS.indexOf('worker')) above.push('protocol');
  const upwards = forbid(`^(\\.\\./)+(${above.join('|')})(/|$)`, `Imports point down: ${LAYERS.join(', ')}.`);
  const others = [...(layer === 'editor' ? [] : [NO_VSCODE]), ...(layer === 'model' ? [NO_NODE] : [])];
  return { files: [`src/${layer}/**`], rules: restrict(upwards, ...others) };
}

export default defineConfig(
  { ignores: ['dist', 'src/model/kernel/binary.js'] },
  js.configs.recommended,
  { files: ['**/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['**/*.mjs'], languageOptions: { globals: { console: 'readonly', process: 'readonly' } } },
  {
    files: ['{src,webview,scripts}/**/*.{ts,mts}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
      // Without checked index access, this rule takes every guard on an array's entry for dead code.
      '@typescript-eslint/no-unnecessary-condition': 'off',
      // VS Code's Disposable is a class and its ViewColumn an enum, yet its API takes any disposable and any column.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
      eqeqeq: 'error',
    },
  },
  {
    // AssemblyScript's number types differ where TypeScript sees only `number`, and its own compiler checks them.
    files: ['src/model/kernel/assembly/**'],
    extends: [typescript.configs.disableTypeChecked],
    rules: { eqeqeq: 'off' },
  },
  { files: ['test/**/*.ts', '*.mts'], extends: [typescript.configs.recommended] },
  LAYERS.map(layerRules),
  { files: ['src/*.ts'], ignores: ['src/extension.ts'], rules: restrict(NO_VSCODE, NO_NODE) },
  {
    files: ['webview/**'],
    rules: restrict(NO_VSCODE, NO_NODE, NO_TOOLKIT, forbid('/src/(editor|cli|worker)/', 'The panel only draws.')),
  },
  { files: ['webview/toolkit.ts'], rules: restrict(NO_VSCODE, NO_NODE) },
);
