import path from 'node:path';
import { HoverRequest, type MarkupContent } from 'vscode-languageserver';
import { evaluate } from '../../../core/assembler/evaluate';
import { instructionFor } from '../../../core/assembler/operations';
import {
  type AssembledLine,
  expansionOf,
  type Location,
  type Macro,
  macroOf,
  type ProgramSymbol,
} from '../../../core/assembler/program';
import { expandedText } from '../../../core/assembler/expanded-text';
import {
  type Expression,
  registerNumber,
  type Span,
  type Statement,
  termAt,
  touches,
} from '../../../core/assembler/syntax';
import { dedicatedPurpose, deviceAddressOf, deviceName, levelText } from '../../../core/isa/assignments';
import { charactersText } from '../../../core/isa/characters';
import { timeText } from '../../../core/isa/instructions';
import { binary, fitsWord, hex, hexDigits, wordText } from '../../../core/isa/numbers';
import type { Slot } from '../../../core/isa/slots';
import { definitionIn } from '../../../host/definition-text';
import { rangeOf } from '../../ranges';
import type { Feature } from '../feature';
import { codeBlock, inFormat, markdown, operationMarkdown } from '../../markdown';
import { macroWithParameter, mentionAt } from '../names';
import { locationOfMacro, symbolNamed } from '../symbols';
import { readingHover } from '../readings';
import { routineDeclaredAs, shippedMarkdown } from '../shipped';
import type { Cursor } from '../workspace';

const MOST_WORDS_SHOWN = 8;
const MOST_EXPANSION_LINES = 24;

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
function meaningIn(slot: Slot, value: number, { signature }: Statement): string | undefined {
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
      const address = deviceAddressOf((instructionFor(signature)?.code ?? 0) | value);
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

function definitionText(location: Location, { analysis }: Cursor): string {
  const { file, line } = location;
  const fortran = analysis.fortranAt(location);
  if (fortran)
    return codeBlock(
      `Written in FORTRAN, on line ${fortran.line + 1} of ${path.basename(fortran.file)}`,
      'text',
    );
  const parsed = analysis.fileAt(file);
  return codeBlock(parsed ? definitionIn(parsed, line) : '', 'modcomp');
}

function symbolText({ kind, value }: ProgramSymbol): string {
  if (value === undefined) return 'An error keeps its value unknown.';
  if (kind === 'register') return `A name for R${value}.`;
  if (kind === 'variable') return `After its last SET:\n\n${readings(value)}`;
  return kind === 'label' ? `Address ${hex(value)} (${value}).` : readings(value);
}

function macroMarkdown(macro: Macro, call: AssembledLine | undefined, cursor: Cursor): MarkupContent {
  const lines = call ? expansionOf(call).filter(({ length }) => length > 0) : [];
  const rows = lines.slice(0, MOST_EXPANSION_LINES).map((line) => {
    const text = expandedText(line);
    const { comment } = line.statement;
    const code = text
      .slice(0, text.length - (comment ? line.statement.text.length - comment.start : 0))
      .trimEnd();
    const words = line.words.slice(0, MOST_WORDS_SHOWN / 2).map((word) => hexDigits(word));
    return `${code.padEnd(31)} ; ${hexDigits(line.address)}: ${words.join(' ')}`.trimEnd();
  });
  if (lines.length > rows.length) rows.push(`; and ${lines.length - rows.length} more lines`);
  const expansion =
    rows.length > 0
      ? ['**Expands to**', codeBlock(rows.join('\n'), 'modcomp')]
      : [call && 'This call assembles no words.'];
  return markdown(definitionText(locationOfMacro(macro), cursor), ...expansion);
}

function literalValue(term: Expression, line: AssembledLine | undefined): number | undefined {
  if (term.kind === 'symbol') return registerNumber(term.key);
  if (term.kind === 'here') return line?.address;
  return term.kind === 'float' || (term.kind === 'string' && term.text.length > 2)
    ? undefined
    : evaluate(term, () => 0);
}

function hoverAt(cursor: Cursor): { contents: MarkupContent; span: Span } | undefined {
  const { analysis, module, file, statement, column } = cursor;
  const { operation, signature } = statement;
  const [line] = analysis.linesAt(file.path, statement.line);
  if (signature && touches(operation, column)) {
    const macro = macroOf(statement);
    return {
      contents: macro
        ? macroMarkdown(macro, line, cursor)
        : operationMarkdown(signature, line && assembledText(line)),
      span: operation,
    };
  }
  const found = termAt(statement, column);
  const meaning = (value: number | undefined) =>
    found && value !== undefined && found.term === found.argument.expression
      ? meaningIn(found.argument.slot, value, statement)
      : undefined;
  const span = mentionAt(cursor);
  if (span) {
    const owner = macroWithParameter(file, statement, span);
    if (owner)
      return { contents: markdown(codeBlock(owner.text, 'modcomp'), 'A parameter of this macro.'), span };
    const symbol = symbolNamed(cursor, statement.line, span.key);
    const routine = routineDeclaredAs(span.key, cursor);
    if (routine) return { contents: shippedMarkdown(routine, symbol && symbolText(symbol)), span };
    const macro = module.macros.get(span.key);
    if (!symbol) return macro && { contents: macroMarkdown(macro, undefined, cursor), span };
    const object = cursor.analysis.program.modules.find(
      ({ isObject, symbols }) => isObject && symbols.get(symbol.name) === symbol,
    );
    const definition = object
      ? codeBlock(`Offered by module ${object.name} of ${path.basename(object.file)}`, 'text')
      : definitionText(symbol.location, cursor);
    return {
      contents: markdown(definition, meaning(symbol.value), symbolText(symbol)),
      span,
    };
  }
  const value = found && literalValue(found.term, line);
  if (!found || value === undefined) return undefined;
  const isRegister = found.term.kind === 'symbol';
  return {
    contents: isRegister ? markdown(registerText(value)) : markdown(meaning(value), readings(value)),
    span: found.term,
  };
}

export const hover: Feature = ({ on, workspace, client }) => {
  on(HoverRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    const found = cursor && (readingHover(cursor.statement, cursor.column) ?? hoverAt(cursor));
    if (!found) return null;
    return {
      contents: inFormat(found.contents, client.textDocument?.hover?.contentFormat),
      range: rangeOf(params.position.line, found.span),
    };
  });
  return { hoverProvider: true };
};
