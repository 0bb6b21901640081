import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
  // Fixtures are inputs and outputs of the compilers: many are wrong or odd on purpose.
  { ignores: ['**/dist/', '**/.next/', '**/target/', '**/next-env.d.ts', 'fixtures/*/'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.{js,jsx}'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  { files: ['**/*.{ts,tsx,mts}'], extends: [typescript.configs.recommended] },
  { files: ['__tests__/**'], languageOptions: { globals: globals.jest } },
);
