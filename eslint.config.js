import fs from 'node:fs';
import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noImportCycles } from './scripts/no-import-cycles.js';
import { noToolkitNames } from './scripts/no-toolkit-names.js';

const KOFFI = { regex: '^koffi(/|$)', message: "Only a desktop's own folder touches koffi." };
const DESKTOPS = fs
  .readdirSync('src/desktop')
  .filter((name) => name !== 'ports' && fs.existsSync(`src/desktop/${name}/backend.ts`));
const NATIVE = {
  regex: `/(${DESKTOPS.join('|')})/`,
  message: 'Reach a real desktop through desktop/registry.ts, which loads it late.',
};
const SHIPPED = { regex: '(^mousewright|/reference/|/plugins/human/)', message: 'Shipped plugins are loaded by path.' };

const FAKED_GLOBALS = ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask', 'performance'];
const USE_TIMERS = 'Test runners fake this. Use src/timers.ts, which keeps real time.';

/** Each layer may import those after it, and the files at the root of src/. */
const LAYERS = ['cli', 'testing', 'tools', 'host', 'engine', 'desktop', 'vision', 'formats'];

const above = (layers) => ({
  regex: `^\\.\\.?/(\\.\\./)*(${layers.join('|')})/`,
  message: `Imports run one way: ${LAYERS.join(' → ')} → contract.`,
});
const aboveDesktop = above(LAYERS.slice(0, LAYERS.indexOf('desktop')));
const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default ts.config(
  { ignores: ['dist', '.cache', '.tap'] },
  js.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['test/x11/browser.test.js', 'test/pages/*'], languageOptions: { globals: globals.browser } },
  {
    files: ['test/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "CallExpression[callee.object.name='t'][callee.property.name=/^(same|has|match)$/]:not([arguments.1.regex])",
          message: 'These accept extra items or loose equals. Use t.strictSame, or exactly from support/exactly.js.',
        },
      ],
    },
  },
  {
    files: ['**/*.ts'],
    extends: [ts.configs.recommended],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-import-cycles': noImportCycles, 'no-toolkit-names': noToolkitNames } } },
    rules: {
      'local/no-import-cycles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      // A base class's method can ignore a parameter that its overrides need.
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },

  {
    files: ['src/**/*.ts'],
    ignores: ['src/tools/edit/page/**'],
    rules: {
      'no-restricted-globals': ['error', ...FAKED_GLOBALS.map((name) => ({ name, message: USE_TIMERS }))],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: USE_TIMERS },
        { object: 'process', property: 'hrtime', message: USE_TIMERS },
      ],
    },
  },

  // The functions of output.ts escape control characters.
  { files: ['src/cli/**'], ignores: ['src/cli/shared/output.ts'], rules: { 'no-console': 'error' } },

  { files: ['src/**/*.ts'], ignores: ['src/desktop/**'], rules: { 'local/no-toolkit-names': 'error' } },

  forbid(['src/cli/**'], KOFFI, NATIVE, SHIPPED),
  ...LAYERS.slice(1).map((layer, i) =>
    forbid([`src/${layer}/**`], KOFFI, NATIVE, SHIPPED, above(LAYERS.slice(0, i + 1))),
  ),
  forbid(
    [...DESKTOPS, 'atspi', 'linux', 'wayland'].map((name) => `src/desktop/${name}/**`),
    NATIVE,
    SHIPPED,
    aboveDesktop,
  ),
  // XWayland is an X11 desktop within sway's, and is opened as any other is.
  forbid(['src/desktop/sway/*.ts'], { ...NATIVE, regex: `${NATIVE.regex}(?!backend\\.js$)` }, SHIPPED, aboveDesktop),
  forbid(['src/desktop/gnome/extension/*.ts', 'src/desktop/kwin/script.ts'], {
    regex: '^(?!gi://|resource:///|\\./)',
    allowTypeImports: true,
    message: 'This code runs inside the compositor, without the rest of the package.',
  }),
  forbid(['src/desktop/registry.ts'], KOFFI, SHIPPED, aboveDesktop),
  forbid(['src/*.ts'], KOFFI, SHIPPED, above(LAYERS)),
  forbid(['src/index.ts'], KOFFI, NATIVE, SHIPPED, above(['cli'])),
  forbid(['{reference,plugins}/**/*.ts'], {
    regex: '^(?!mousewright/plugin$|bezier-js$|\\./[^/]+$)',
    message: 'A shipped plugin imports only mousewright/plugin.',
  }),
);
