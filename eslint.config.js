import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of src/, each with those that it may import. */
const LAYERS = {
  // Every folder may import text/.
  text: [],
  analysis: [],
  math: [],
  simd: ['math'],
  samplers: ['math'],
  data: ['analysis', 'math'],
  models: ['analysis', 'math', 'simd', 'samplers', 'data'],
  inference: ['analysis', 'math', 'samplers', 'data', 'models'],
  tables: [],
  figures: ['math', 'tables'],
};
LAYERS.views = [...LAYERS.inference, 'inference', 'tables', 'figures'];
LAYERS.families = [...LAYERS.views, 'views', 'simd'];
LAYERS.export = [...LAYERS.views, 'views'];
LAYERS.engine = [...LAYERS.export, 'export'];

/** The lists in families/ that a folder may read. Nothing else of a family is imported from outside it. */
const REGISTRIES = {
  analysis: ['declarations'],
  models: ['definitions'],
  views: ['views'],
  engine: ['examples', 'choose-model'],
  cli: ['examples'],
  app: ['examples', 'example'],
};
LAYERS.workers = [...LAYERS.engine, 'engine'];
LAYERS.library = [...LAYERS.workers, 'workers'];
LAYERS.cli = [...LAYERS.library, 'library'];
LAYERS.app = [...LAYERS.workers, 'workers'];

const KNOWS_NODE = ['workers', 'library', 'cli'];

function importRules(layer) {
  const barred = Object.keys(LAYERS).filter(
    (other) => other !== layer && other !== 'text' && !LAYERS[layer].includes(other),
  );
  const registries = (REGISTRIES[layer] ?? []).map((name) => `(?!/${name}$)`).join('');
  const folders = barred.map((other) => (other === 'families' ? other + registries : other));
  // How many `../` lead out of the layer depends on how deep the file lies.
  return [1, 2, 3, 4, 5].map((depth) => ({
    files: [`src/${layer}/${'*/'.repeat(depth - 1)}*.{ts,tsx}`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(\\.\\./){${depth}}(${folders.join('|')})(/|$)`,
              message: `Imports run one way: ${layer}/ may use ${LAYERS[layer].join(', ') || 'no other folder'}.`,
            },
            layer !== 'app' && { regex: '^(react|zustand)', message: 'Only app/ knows React.' },
            !KNOWS_NODE.includes(layer) && {
              regex: '^node:',
              message: `${layer}/ also runs in the browser.`,
            },
          ].filter(Boolean),
        },
      ],
    },
  }));
}

export default ts.config(
  { ignores: ['dist', 'src/simd/generated', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**'],
    rules: {
      eqeqeq: 'error',
      'no-nested-ternary': 'error',
      'no-sequences': ['error', { allowInParentheses: false }],
      'no-multi-assign': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
          message: 'Give each value a line of its own.',
        },
      ],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'max-lines': ['error', { max: 300, skipBlankLines: true, skipComments: true }],
    },
  },
  { files: ['src/app/**'], ...reactHooks.configs.flat.recommended },
  Object.keys(LAYERS).flatMap(importRules),
);
