// A token for every part of every card, since a grammar can neither count Hollerith text nor read across cards.
import type { Range } from '../../../core/fortran/diagnostics';
import type { WrittenStatement } from '../../../core/fortran/syntax/parser';
import type { AssemblyLine } from '../../../core/fortran/syntax/tree';
import {
  type AddToken,
  serveSemanticTokens,
  type TokenModifier,
  type TokenType,
} from '../../semantic-tokens';
import type { Feature } from '../feature';
import { inlinePartsOf } from '../inline-assembly';
import { isCommentLine, partOn } from '../layout';
import { type Lexeme, lexemesOf } from '../lexemes';
import type { Entity, Occurrence } from '../occurrences';
import type { View } from '../workspace';

interface Token {
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly type: TokenType | undefined;
  readonly modifier?: TokenModifier;
}

const LEXEME_TYPES: Readonly<Record<Lexeme['kind'], TokenType | undefined>> = {
  name: 'variable',
  label: 'label',
  keyword: 'keyword',
  text: 'string',
  number: 'number',
  field: 'regexp',
  operator: 'operator',
  unread: undefined,
};

function typeOf({ kind, symbol, isParameter }: Entity): TokenType {
  if (kind === 'label') return 'label';
  if (kind === 'common') return 'namespace';
  if (kind !== 'variable') return 'function';
  if (isParameter ?? symbol?.isDummy) return 'parameter';
  return symbol?.area?.common === undefined ? 'variable' : 'property';
}

function modifierOf({ entity, access }: Occurrence): TokenModifier | undefined {
  if (entity.kind === 'library') return 'defaultLibrary';
  return access === 'define' || access === 'declare' ? 'declaration' : undefined;
}

/** No name starts as far right as this. */
const COLUMNS = 1024;
const keyOf = ({ line, start }: Range): number => line * COLUMNS + start;

class TokenFinder {
  private readonly tokens: Token[] = [];
  private readonly occurrences: Map<number, Occurrence>;

  constructor(private readonly view: View) {
    const { analysis, path, file } = view;
    const occurrences = analysis.occurrencesWhere(({ range }) => range.file === path);
    this.occurrences = new Map(occurrences.reverse().map((each) => [keyOf(each.range), each]));
    for (const line of file.lines.keys())
      if (isCommentLine(file, line)) this.addOnLine(line, 0, Infinity, 'comment');
    for (const statement of file.statements) this.addStatement(statement);
  }

  giveTo(add: AddToken): void {
    for (const token of this.tokens.sort((one, other) => one.line - other.line || one.start - other.start))
      add(token.line, token, token.type, token.modifier);
  }

  /** Only text keeps the blanks at its ends. */
  private addOnLine(
    line: number,
    from: number,
    to: number,
    type: TokenType | undefined,
    modifier?: TokenModifier,
  ): void {
    const text = (this.view.file.lines[line] ?? '').slice(from, to);
    const start = type === 'string' ? from : from + text.length - text.trimStart().length;
    this.tokens.push({
      line,
      start,
      end: from + (type === 'string' ? text : text.trimEnd()).length,
      type,
      modifier,
    });
  }

  /** `type` serves unless a name or a statement number stands there. */
  private addRange(
    range: Range,
    statement: WrittenStatement,
    type: TokenType | undefined,
    isWord: boolean,
  ): void {
    const occurrence = isWord ? this.occurrences.get(keyOf(range)) : undefined;
    const [shown, modifier] = occurrence ? [typeOf(occurrence.entity), modifierOf(occurrence)] : [type];
    if (range.line === range.lastLine) this.addOnLine(range.line, range.start, range.end, shown, modifier);
    for (const card of range.line === range.lastLine ? [] : statement.cards) {
      const part = partOn(card, statement, range);
      if (part) this.addOnLine(card.line, part.start, part.end, shown, modifier);
    }
  }

  private addStatement(statement: WrittenStatement): void {
    const { label, cards, text, assembly = [], finiLine } = statement;
    if (label) this.addRange(label.range, statement, 'label', true);
    for (const [at, card] of cards.entries()) {
      if (at > 0) this.addOnLine(card.line, card.start - 1, card.start, 'macro');
      this.addOnLine(
        card.line,
        card.start + (text.comments.get(card) ?? card.text.length),
        Infinity,
        'comment',
      );
    }
    for (const { kind, from, to } of lexemesOf(statement))
      this.addRange(text.range(from, to), statement, LEXEME_TYPES[kind], kind === 'name');
    for (const line of assembly) this.addAssembly(line, statement);
    if (finiLine === undefined) return;
    const end = (this.view.file.lines[finiLine] ?? '').search(/(?<=FINI)/i);
    this.addOnLine(finiLine, 0, end, 'keyword');
    this.addOnLine(finiLine, end, Infinity, 'comment');
  }

  private addAssembly(line: AssemblyLine, statement: WrittenStatement): void {
    const { operation, comment, terms } = inlinePartsOf(line);
    if (operation) this.addRange(operation, statement, 'keyword', false);
    for (const { range } of terms) this.addRange(range, statement, undefined, true);
    this.addOnLine(line.range.line, comment?.start ?? line.range.end, Infinity, 'comment');
  }
}

export const semanticTokens: Feature = (context) =>
  serveSemanticTokens(context, (uri, add) => {
    const view = context.workspace.viewOf(uri);
    if (view) new TokenFinder(view).giveTo(add);
  });
