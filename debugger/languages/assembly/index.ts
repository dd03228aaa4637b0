import { evaluateParsed, linesInReach, parseText, valueText } from '../../expressions';
import type { Language } from '../language';
import { operandsOf } from './operands';
import { watch } from './watch';

export const assembly: Language = {
  parse(text) {
    const expression = parseText(text);
    return {
      isTrue: (debuggee) => evaluateParsed(expression, debuggee) !== 0,
      text: (debuggee) => valueText(expression, evaluateParsed(expression, debuggee)),
    };
  },
  watch,
  names(debuggee) {
    const inReach = linesInReach(debuggee).flatMap(({ scope }) => [...scope.symbols.keys()]);
    const locals = [...new Set(inReach)].filter((key) => key.startsWith('.'));
    return [...locals.map((name) => ({ name, kind: 'label' })), ...debuggee.info.symbols.values()].map(
      ({ name, kind }) => ({ label: name, type: kind === 'label' ? 'reference' : 'value', detail: kind }),
    );
  },
  // `Symbols` is among the machine's scopes, since every program has them.
  scopes: () => ({}),
  operands: operandsOf,
};
