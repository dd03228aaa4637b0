// Explains the name, statement number, keyword or FORMAT under the cursor.
import { HoverRequest, type MarkupContent } from 'vscode-languageserver';
import { blockText } from '../../../core/fortran/check/storage';
import { LAST_COLUMN, type Range } from '../../../core/fortran/diagnostics';
import type { FormatItem } from '../../../core/fortran/syntax/tree';
import { definitionIn } from '../../../host/definition-text';
import { shippedNames } from '../../../host/shipped-names';
import { shippedMarkdown } from '../../assembly/shipped';
import { FORTRAN_ID } from '../../language';
import { codeBlock, inFormat, markdown } from '../../markdown';
import type { Sources } from '../../sources';
import type { Analysis } from '../analysis';
import {
  counted,
  declarationOf,
  declaratorOf,
  implicitTypeText,
  listed,
  titleOf,
  usageOf,
  variableFacts,
} from '../descriptions';
import type { Feature } from '../feature';
import { FIELD_MEANINGS, recordsOf } from '../formats';
import { lexemesOf } from '../lexemes';
import { usageText } from '../library';
import type { Occurrence } from '../occurrences';
import { protocolRange, touches } from '../places';
import { routineInAssembly } from '../same-name';
import { codeOf, formStarting, OPERATORS } from '../statement-forms';
import type { Cursor } from '../workspace';

const MOST_CARDS = 10;

const CARRIAGE_CONTROL: Readonly<Partial<Record<string, string>>> = {
  ' ': 'goes to the next line',
  '0': 'leaves an empty line first',
  '1': 'begins a new page',
  '+': 'prints over the last line',
  $: 'makes the line a prompt',
};

const fortran = (text: string): string => codeBlock(text, FORTRAN_ID);
/** In column 7, so that the grammar takes it for a statement. */
const statementBlock = (text: string): string => fortran(text.replace(/^/gm, ' '.repeat(6)));

function layoutOf(format: readonly FormatItem[]): string[] {
  const { records, isWhole } = recordsOf(format);
  const width = Math.max(...records.map(({ length }) => length));
  const ruler = Array.from({ length: Math.ceil(width / 10) }, (_, at) => `....+....${(at + 1) % 10}`).join(
    '',
  );
  const control = CARRIAGE_CONTROL[records[0]?.[0] ?? ' '] ?? 'is lost, so begin with 1X';
  return [
    codeBlock([ruler.slice(0, width), ...records].join('\n'), 'text'),
    isWhole
      ? `${counted(records.length, 'record')}, of up to ${counted(width, 'column')}.`
      : 'Only its start is shown.',
    `On the console or a printer, column 1 is not printed. Here it ${control}.`,
  ];
}

function labelHover({ entity, unit }: Occurrence, analysis: Analysis): MarkupContent | undefined {
  const { range, body } =
    unit.syntax.statements.find(({ label }) => `${label?.value ?? ''}` === entity.name) ?? {};
  const lines =
    range &&
    analysis
      .fileAt(range.file)
      ?.lines.slice(range.line, range.lastLine + 1)
      .slice(0, MOST_CARDS);
  const cards = lines?.map((line) => line.slice(0, LAST_COLUMN).trimEnd()).join('\n');
  return cards === undefined
    ? undefined
    : markdown(fortran(cards), ...(body?.kind === 'format' ? layoutOf(body.items) : []));
}

function blockHover({ entity: { name }, unit }: Occurrence, { units }: Analysis): MarkupContent {
  const areaIn = ({ checked }: typeof unit) => checked.areas.find(({ common }) => common === name);
  const { members = [], length = 0 } = areaIn(unit) ?? {};
  const users = units.filter(areaIn).map((each) => `\`${titleOf(each)}\``);
  return markdown(
    statementBlock(
      `${blockText(name)} ${listed(members.filter(({ isInCommon }) => isInCommon).map(declaratorOf))}`,
    ),
    `${counted(length, 'word')} here. It is declared in ${listed(users)}.`,
  );
}

function foreignRoutineHover(name: string, analysis: Analysis, sources: Sources): MarkupContent | undefined {
  const found = routineInAssembly(name, analysis, sources);
  const file = found?.analysis.fileAt(found.symbol.location.file);
  if (found && file)
    return markdown(
      codeBlock(definitionIn(file, found.symbol.location.line), 'modcomp'),
      'A routine in assembly.',
    );
  const shipped = analysis.program.routines.has(name) ? undefined : shippedNames().get(name);
  return shipped?.kind === 'routine' ? shippedMarkdown(shipped) : undefined;
}

function nameHover(occurrence: Occurrence, analysis: Analysis, sources: Sources): MarkupContent | undefined {
  const { entity, unit } = occurrence;
  const { kind, name, symbol } = entity;
  if (kind === 'label') return labelHover(occurrence, analysis);
  if (kind === 'common') return blockHover(occurrence, analysis);
  if (kind === 'variable')
    return (
      symbol &&
      markdown(statementBlock(declarationOf(symbol)), ...variableFacts(symbol, occurrence, analysis))
    );
  const usage = usageOf(entity, analysis);
  if (!usage) {
    const foreign = kind === 'routine' ? foreignRoutineHover(name, analysis, sources) : undefined;
    return (
      foreign ?? (symbol && markdown(statementBlock(declarationOf(symbol)), implicitTypeText(symbol, unit)))
    );
  }
  const { summary, parameters } = usage;
  return markdown(
    statementBlock(usageText(usage)),
    // The summary of a user's routine is a comment, which stays text.
    summary && (kind === 'routine' ? codeBlock(summary, 'text') : summary),
    parameters.map((each) => `- \`${each.name}\`: \`${each.meaning}\``).join('\n'),
  );
}

function syntaxHover({ on, position }: Cursor): { contents: MarkupContent; range: Range } | undefined {
  if (!on || position.character < on.card.start) return undefined;
  const { statement, card } = on;
  const { text, body } = statement;
  const at = text.positionAt(card, position.character + 1) - 1;
  const lexeme = lexemesOf(statement).find(({ from, to }) => from <= at && at < to);
  const range = lexeme && text.range(lexeme.from, lexeme.to);
  if (!range || !touches(range, position)) return undefined;
  const code = text.code.slice(lexeme.from, lexeme.to);
  if (body?.kind === 'format') {
    const letter = lexeme.kind === 'field' ? /[A-Z$]/.exec(code)?.[0] : undefined;
    const [syntax, meaning] = FIELD_MEANINGS[letter ?? ''] ?? [];
    return { contents: markdown(syntax && `\`${syntax}\` ${meaning}.`, ...layoutOf(body.items)), range };
  }
  const operator = OPERATORS[code];
  if (operator) return { contents: markdown(`\`${code}\` ${operator}.`), range };
  // In END=10 the word is no statement, and in REAL FUNCTION two keywords stand together.
  const first = lexeme.kind === 'keyword' && text.code[lexeme.to] !== '=' ? formStarting(code) : undefined;
  const rest =
    first && at - lexeme.from >= codeOf(first).length ? code.slice(codeOf(first).length) : undefined;
  const form = rest === undefined ? first : formStarting(rest);
  return (
    form && {
      contents: markdown(codeBlock(form.syntax, 'text'), form.summary.replace(/[*$]/g, '\\$&')),
      range,
    }
  );
}

export const hover: Feature = ({ on, workspace, client, sources }) => {
  on(HoverRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    if (!cursor) return null;
    const { occurrence, analysis } = cursor;
    const contents = occurrence && nameHover(occurrence, analysis, sources);
    const found = contents ? { contents, range: occurrence.range } : syntaxHover(cursor);
    return (
      found && {
        contents: inFormat(found.contents, client.textDocument?.hover?.contentFormat),
        range: protocolRange(found.range),
      }
    );
  });
  return { hoverProvider: true };
};
