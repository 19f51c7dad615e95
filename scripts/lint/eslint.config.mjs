// Paths are from the top folder, where scripts/lint/run starts ESLint.
import { readdirSync, readFileSync } from 'node:fs';
import js from '@eslint/js';
import { parse } from 'espree';
import globals from 'globals';

const assets = 'src/Succinct/Output/Report/Assets';
const scripts = readdirSync(assets).filter(name => name.endsWith('.js')).map(name => `${assets}/${name}`);

function namesDeclaredBy(script) {
  const { body } = parse(readFileSync(script, 'utf8'), { ecmaVersion: 'latest' });
  return body.flatMap(statement => statement.declarations ?? [statement]).flatMap(declaration => declaration.id?.name ?? []);
}

// The report's scripts share one page, so each sees the top-level names of the others.
const sharedWith = script => Object.fromEntries(scripts.filter(other => other !== script).flatMap(namesDeclaredBy).map(name => [name, 'readonly']));

export default [
  // These are older than the linter.
  { ignores: [`${assets}/page.js`, `${assets}/table.js`, 'scripts/report/check.mjs'] },
  { ignores: ['**/bin/', '**/obj/'] },
  js.configs.recommended,
  { files: ['scripts/**/*.mjs'], languageOptions: { globals: globals.node } },
  ...scripts.map(script => ({
    files: [script],
    languageOptions: { sourceType: 'script', globals: { ...globals.browser, ...sharedWith(script) } },
    rules: { 'no-unused-vars': ['error', { vars: 'local' }] },
  })),
];
