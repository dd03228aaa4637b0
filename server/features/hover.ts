import type { MarkupContent } from 'vscode-languageserver';
import { evaluate } from '../../core/assembler/evaluate';
import type { AssembledLine, Program, ProgramSymbol } from '../../core/assembler/program';
import { type Expression, registerNumber, type Span, termAt, touches } from '../../core/assembler/syntax';
import { dedicatedPurpose, deviceAddressOf, deviceName, levelText } from '../../core/isa/assignments';
import { charactersText } from '../../core/isa/characters';
import { timeText } from '../../core/isa/instructions';
import { binary, fitsWord, hex, hexDigits, wordText } from '../../core/isa/numbers';
import type { Slot } from '../../core/isa/slots';
import { type Feature, rangeOf } from '../feature';
import { codeBlock, markdown, operationMarkdown } from '../markdown';
import type { Cursor } from '../workspace';
import { symbolAt } from './definition';

const MOST_WORDS_SHOWN = 8;
const MOST_COMMENT_LINES = 8;

function assembledText({ words, address, instruction }: AssembledLine): string | undefined {
  const [first] = words;
  if (first === undefined) return undefined;
  const shown = words.slice(0, MOST_WORDS_SHOWN).map((word) => hexDigits(word));
  const more = words.length > shown.length ? ` … (${words.length} words)` : '';
  const time = instruction ? `, ${timeText(instruction, first)} µs` : '';
  return `**This line** \`${shown.join(' ')}\`${more} at ${hex(address)}${time}`;
}

function readings(value: number): string {
  if (!fitsWord(value)) return `${value}, too large for a word`;
  const word = value & 0xffff;
  return codeBlock(`${wordText(word)}\n${binary(word)}\n${charactersText(word)}`, 'text');
}

function registerText(register: number): string {
  if (register === 0) return 'Register R0 reads the switches, and drops any result sent to it.';
  const roles = [register <= 7 && 'can index', register === 1 && 'is the base of short displaced addresses'];
  const role = roles.filter(Boolean).join(' and ');
  return `General register R${register}${role && `, which ${role}`}.`;
}

/** What a value means in the slot that it fills. */
function meaningIn(slot: Slot, value: number, line: AssembledLine): string | undefined {
  if (value < 0 || value >= 2 ** slot.bits) return undefined;
  switch (slot.kind) {
    case 'register':
      return registerText(value);
    case 'index':
      return value === 0 ? 'No index register.' : registerText(value);
    case 'bit':
      return `Bit ${value}, counted from the sign: ${wordText(0x8000 >> value)}.`;
    case 'level':
      return `Interrupt ${levelText(value)}.`;
    case 'unit': {
      const address = deviceAddressOf((line.instruction?.code ?? 0) | value);
      return `Device ${hex(address, 2)}: ${deviceName(address) ?? 'not assigned'}.`;
    }
    case 'address': {
      const purpose = dedicatedPurpose(value);
      return purpose && `Dedicated location. ${purpose}.`;
    }
    default:
      return undefined;
  }
}

/** The defining line, under the comment lines directly above it. */
function definitionText({ location }: ProgramSymbol, program: Program): string {
  const isComment = (line: number) => /^(\*|\s*;)/.test(program.lines[line]?.statement.text ?? '');
  let first = location.line;
  while (location.line - first < MOST_COMMENT_LINES && isComment(first - 1)) first--;
  const lines = program.lines.slice(first, location.line + 1);
  return codeBlock(lines.map((line) => line.statement.text).join('\n'), 'modcomp');
}

function symbolText({ kind, value }: ProgramSymbol): string {
  if (value === undefined) return 'An error keeps its value unknown.';
  if (kind === 'register') return `A name for R${value}.`;
  return kind === 'label' ? `Address ${hex(value)} (${value}).` : readings(value);
}

function literalValue(term: Expression, line: AssembledLine): number | undefined {
  if (term.kind === 'symbol') return registerNumber(term.key);
  return term.kind === 'string' && term.text.length > 2 ? undefined : evaluate(term, () => line.address);
}

function hoverAt(cursor: Cursor): { contents: MarkupContent; span: Span } | undefined {
  const { program, line, column } = cursor;
  const { operation, signature } = line.statement;
  if (signature && touches(operation, column)) {
    return { contents: operationMarkdown(signature, assembledText(line)), span: operation };
  }
  const found = termAt(line.statement, column);
  const meaning = (value: number | undefined) =>
    found && value !== undefined && found.term === found.argument.expression
      ? meaningIn(found.argument.slot, value, line)
      : undefined;
  const named = symbolAt(cursor);
  if (named) {
    const { symbol, span } = named;
    return {
      contents: markdown(definitionText(symbol, program), meaning(symbol.value), symbolText(symbol)),
      span,
    };
  }
  const value = found && literalValue(found.term, line);
  if (!found || value === undefined) return undefined;
  const isRegister = found.term.kind === 'symbol';
  const contents = isRegister ? markdown(registerText(value)) : markdown(meaning(value), readings(value));
  return { contents, span: found.term };
}

export const hover: Feature = ({ connection, workspace }) => {
  connection.onHover((params) => {
    const cursor = workspace.cursorAt(params);
    const found = cursor && hoverAt(cursor);
    return found ? { contents: found.contents, range: rangeOf(params.position.line, found.span) } : null;
  });
  return { hoverProvider: true };
};
