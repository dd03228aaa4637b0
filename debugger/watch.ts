// What Watch, hover and the debug console show for an expression.
import { fitsWord, wordText } from '../core/isa/numbers';
import type { Debuggee } from './debuggee';
import { evaluateText, isTruth, registerNamed, symbolNamed } from './expressions';
import { programRegister, registerVariable } from './scopes/registers';
import { symbolVariable } from './scopes/symbols';
import { readingsOf } from './scopes/words';
import type { Variable } from './variables';

export function watch(text: string, isHover: boolean, debuggee: Debuggee): Variable {
  const { expression, value } = evaluateText(text, debuggee);
  if (expression.kind === 'symbol') {
    const register = registerNamed(expression.key, debuggee);
    const symbol = symbolNamed(expression.key, debuggee);
    if (expression.key === 'PR') return programRegister(debuggee);
    if (register !== undefined) return registerVariable(register, debuggee);
    if (symbol?.kind === 'label') {
      const label = symbolVariable(symbol, debuggee);
      return isHover ? label : { ...label, value: wordText(value) };
    }
  }
  if (isTruth(expression)) return { name: text, value: `${value !== 0}` };
  if (!fitsWord(value)) return { name: text, value: `${value}` };
  return {
    name: text,
    value: wordText(value & 0xffff),
    children: () => readingsOf(value & 0xffff, debuggee),
  };
}
