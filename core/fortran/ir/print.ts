// The intermediate form as text, for reading what each pass has done.
import { floatText } from '../../isa/float';
import { isInteger, numberOf, type Representation } from '../numbers';
import type { Block, Exit, Instruction, Place, Routine, Value } from './ir';

const SIGNS: Readonly<Partial<Record<Value['op'], string>>> = {
  add: '+',
  subtract: '-',
  multiply: '*',
  divide: '/',
};

/** `NAME+2`, `NAME` or `2`. */
export const placeText = ({ label = '', offset }: Place): string =>
  label !== '' && offset >= 0 ? `${label}${offset > 0 ? `+${offset}` : ''}` : `${label}${offset}`;

export function constantText(words: readonly number[], type: Representation): string {
  if (type === 'complex')
    return `(${constantText(words.slice(0, 2), 'real')},${constantText(words.slice(2), 'real')})`;
  const number = numberOf(words, type);
  if (isInteger(type)) return `${number}`;
  const text = floatText(type === 'real' ? 2 : 3, number).toUpperCase();
  return /[.E]/.test(text) ? text : `${text}.0`;
}

function valueText(value: Value): string {
  const operands = value.operands.map(valueText);
  switch (value.op) {
    case 'constant':
      return constantText(value.words, value.type);
    case 'temporary':
      return `t${value.temporary.id}`;
    case 'load':
    case 'address':
      return `${value.op === 'address' ? '&' : ''}[${[placeText(value.place), ...operands].join(', ')}]`;
    case 'part':
      return `part${value.offset}(${operands.join()})`;
    default: {
      const sign = SIGNS[value.op];
      return sign
        ? `(${operands.join(` ${sign} `)})`
        : `${value.op === 'library' ? value.routine : value.op}(${operands.join(', ')})`;
    }
  }
}

function instructionText(instruction: Instruction): string {
  const operands = instruction.operands.map(valueText).join(', ');
  const lead = instruction.target ? `${valueText(instruction.target)} = ` : '';
  switch (instruction.op) {
    case 'assign':
      return lead + operands;
    case 'receive':
      return `${lead}R${instruction.register}`;
    case 'call':
      return `${lead}call ${instruction.routine}(${operands})`;
    case 'frame':
      return instruction.opens ? 'open frame' : 'close frame';
    case 'check':
      return `check ${instruction.check.kind}(${operands})`;
    case 'inline':
      return 'inline';
  }
}

export function printRoutine({ blocks }: Routine): string {
  const names = new Map(blocks.map((block, at) => [block, block.label ?? `b${at}`]));
  const exitText = ({ op, operands, targets }: Exit) =>
    [op, operands.map(valueText).join(', '), targets.map((target) => names.get(target)).join(', ')]
      .filter(Boolean)
      .join(' ');
  const linesOf = (block: Block) => [...block.instructions.map(instructionText), exitText(block.exit)];
  return blocks
    .map(
      (block) =>
        `${names.get(block)}:\n${linesOf(block)
          .map((line) => `    ${line}\n`)
          .join('')}`,
    )
    .join('');
}
