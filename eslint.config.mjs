import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Imports point inward: each folder may not reach those listed. */
const forbid = (folder, regex, message) => ({
  files: [`${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});
const folders = (...names) => `^(\\.\\./)+(${names.join('|')})/`;

export default defineConfig(
  { ignores: ['dist', 'out', '.vscode-test'] },
  js.configs.recommended,
  {
    files: ['**/*.mjs'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly' } },
  },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    extends: [tseslint.configs.strictTypeChecked, tseslint.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': [
        'error',
        { allowNumber: true, allowBoolean: true },
      ],
      // Conflicts with converting a number to text by a template.
      '@typescript-eslint/no-unnecessary-template-expression': 'off',
    },
  },
  forbid(
    'core',
    `^(?!\\.|fastest-levenshtein$)|${folders('host', 'cli', 'server', 'debugger', 'extension')}`,
    'core is plain TypeScript that depends on no host.',
  ),
  forbid(
    'host',
    `^@?vscode|${folders('cli', 'server', 'debugger', 'extension')}`,
    'host depends on core and Node alone.',
  ),
  forbid(
    'server',
    `^vscode$|${folders('cli', 'debugger', 'extension')}`,
    'The language server serves any editor.',
  ),
  forbid(
    'debugger',
    `^vscode$|${folders('cli', 'server', 'extension')}`,
    'The debug adapter serves any editor.',
  ),
  forbid('cli', `^vscode$|${folders('extension')}`, 'The command runs without VS Code.'),
  {
    files: ['core/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        'Date',
        'performance',
        'process',
        'Buffer',
        'console',
        'setTimeout',
        'setInterval',
      ],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
