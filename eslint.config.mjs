import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** Each floor may import only those after it, and the same holds for the rooms within a floor. A room is a folder or a file. */
const FLOORS = {
  editor: ['actions', 'views', 'state', 'workbench'],
  cli: [],
  library: [],
  worker: [],
  analysis: ['export', 'text', 'report'],
  checking: [
    'fixes',
    'proof',
    'weigh',
    'findings',
    'witnesses',
    'rules',
    'witness',
    'columns',
    'cells',
    'slips',
    'scores',
  ],
  fitting: ['fitted', 'run', 'frame', 'choosing', 'columns', 'request'],
  table: ['csv', 'cells', 'columns'],
  model: [
    'inference',
    'choice',
    'search',
    'groups',
    'labels',
    'kernel',
    'mixture',
    'families',
    'distributions',
    'data',
    'maths',
  ],
  common: [],
};
const FLOOR_NAMES = Object.keys(FLOORS);

const forbid = (regex, message) => ({ regex, message });
const NO_VSCODE = forbid('^vscode$', 'Only src/editor talks to VS Code.');
const NO_NODE = forbid('^node:', 'This code also runs in a browser, where there is no Node.');
const NO_TOOLKIT = forbid('^@vscode/webview-ui-toolkit', 'Use the wrappers in webview/toolkit.ts.');
const restrict = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

function floorRules([floor, rooms], index) {
  const above = ['webview', 'extension', 'index', ...FLOOR_NAMES.slice(0, index), ...(index > 0 ? ['protocol'] : [])];
  const patterns = [
    forbid(`^(\\.\\./)+(${above.join('|')})(/|$)`, `Imports point down the floors: ${FLOOR_NAMES.join(', ')}.`),
    ...(floor === 'editor' ? [] : [NO_VSCODE]),
    ...(floor === 'cli' ? [] : [NO_NODE]),
  ];
  const roomRules = (room, position) => {
    const message = `Imports point down the rooms of ${floor}: ${rooms.join(', ')}.`;
    const [earlier, later] = [rooms.slice(0, position), rooms.slice(position)].map((some) => some.join('|') || '-');
    // A file that is no room is above them all.
    const upwards = (to) => forbid(`^${to}((?!(${later})$)[\\w-]+$|(${earlier})/)`, message);
    return [
      { files: [`src/${floor}/${room}/*`], rules: restrict(...patterns, upwards(`(\\.\\./|(\\.\\./)+${floor}/)`)) },
      { files: [`src/${floor}/${room}.ts`], rules: restrict(...patterns, upwards('\\./')) },
    ];
  };
  return [{ files: [`src/${floor}/**`], rules: restrict(...patterns) }, ...rooms.flatMap(roomRules)];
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
  Object.entries(FLOORS).map(floorRules),
  { files: ['src/worker/platform.ts'], rules: restrict(NO_VSCODE) },
  { files: ['src/*.ts'], ignores: ['src/extension.ts'], rules: restrict(NO_VSCODE, NO_NODE) },
  {
    files: ['webview/**'],
    rules: restrict(
      NO_VSCODE,
      NO_NODE,
      NO_TOOLKIT,
      forbid('/src/(editor|cli|library|worker)/', 'The panel only draws.'),
    ),
  },
  { files: ['webview/toolkit.ts'], rules: restrict(NO_VSCODE, NO_NODE) },
);
