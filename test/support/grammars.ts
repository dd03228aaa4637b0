// The committed TextMate grammars, in the engine that VS Code uses.
import fs from 'node:fs';
import { loadWASM, OnigScanner, OnigString } from 'vscode-oniguruma';
import { Registry } from 'vscode-textmate';
import manifest from '../../package.json';

export const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));

export async function loadGrammar(scope) {
  await loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new Registry({
    onigLib: Promise.resolve({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
    loadGrammar: async (name) =>
      readJson(manifest.contributes.grammars.find(({ scopeName }) => scopeName === name).path),
  });
  return registry.loadGrammar(scope);
}
