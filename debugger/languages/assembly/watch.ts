// What Watch, hover and the debug console show for an expression.
import type { Expression } from '../../../core/assembler/syntax';
import { fitsWord, wordText } from '../../../core/isa/numbers';
import { LATCHES } from '../../../core/machine/interrupts';
import type { Debuggee } from '../../debuggee';
import {
  evaluateParsed,
  evaluateText,
  isTruth,
  registerNamed,
  symbolNamed,
  valueText,
} from '../../expressions';
import { referenceTo } from '../../references';
import { latchVariable } from '../../scopes/interrupts';
import { programRegister, registerVariable } from '../../scopes/registers';
import { symbolVariable } from './symbols';
import { memoryVariable, readingsOf } from '../../scopes/words';
import type { Variable } from '../../variables';

/** The part of the machine that an expression names, which can be edited or watched. */
function partNamed(expression: Expression, isHover: boolean, debuggee: Debuggee): Variable | undefined {
  if (expression.kind === 'memory')
    return memoryVariable('', evaluateParsed(expression.operand, debuggee) & 0xffff, false, debuggee);
  if (expression.kind === 'call') {
    const latch = LATCHES.find((each) => each.toUpperCase() === expression.member?.key);
    return latch && latchVariable(evaluateParsed(expression.operand, debuggee), latch, debuggee);
  }
  if (expression.kind !== 'symbol') return undefined;
  const register = registerNamed(expression.key, debuggee);
  const symbol = symbolNamed(expression.key, debuggee);
  if (expression.key === 'PR') return programRegister(debuggee);
  if (register !== undefined) return registerVariable(register, debuggee);
  if (symbol?.kind !== 'label') return undefined;
  const label = symbolVariable(symbol, debuggee);
  return isHover ? label : { ...label, value: wordText(symbol.value ?? 0) };
}

export function watch(text: string, isHover: boolean, debuggee: Debuggee): Variable {
  const { expression, value } = evaluateText(text, debuggee);
  const part = partNamed(expression, isHover, debuggee);
  if (part) return part;
  const plain = { name: text, value: valueText(expression, value) };
  if (isTruth(expression) || !fitsWord(value)) return plain;
  const word = value & 0xffff;
  return { ...plain, reference: referenceTo(word, debuggee), children: () => readingsOf(word, debuggee) };
}
