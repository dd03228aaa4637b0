// FORTRAN's TextMate grammar, built from the tables of the compiler and the server. No word is reserved and blanks mean nothing, so a
// keyword is known only at the start of a statement that is not an assignment, as it is by the compiler.
import { INTRINSICS } from '../core/fortran/library/intrinsics';
import { LIBRARY_SUBROUTINES } from '../core/fortran/library/subroutines';
import { TYPE_KEYWORD } from '../core/fortran/syntax/declarations';
import { STATEMENT_FORMS } from '../server/fortran/statement-forms';
import {
  CARD,
  COMMENT_CARD,
  FIRST_CARD,
  HOLLERITH_RULES,
  include,
  onCard,
  scope,
  STATEMENT_END,
} from './fortran-cards';

const { raw } = String;

/** Any of the words, in either case and with blanks anywhere. */
const anyOf = (words: readonly string[]): string =>
  `(?i:${words.map((word) => word.replaceAll(' ', '').split('').join(' *')).join('|')})`;

const NAME = raw`[A-Za-z](?: *${onCard(raw`[\w$]`)})*+`;
const DIGITS = `${onCard(raw`\d`)}++`;
const LABEL = raw`\d(?: *${onCard(raw`\d`)})*+`;
const TYPE = `(${anyOf(TYPE_KEYWORD.source.split('|'))})(?: *(\\*) *(${DIGITS}))?`;
/** Text is left out, since it may hold parentheses. */
const parenthesised = (depth: number): string =>
  raw`\((?:${depth > 0 ? `${parenthesised(depth - 1)}|` : ''}(?!\b\d+[Hh])[^()'"])*+\)`;
const SUBSCRIPTS = parenthesised(3);
const NO_ASSIGNMENT = raw`(?![A-Za-z][\w$ ]*+(?:${SUBSCRIPTS})? *=)`;
/** Without a comma, `DO 10 I=1.5` is an assignment. */
const LOOP_CONTROL = raw`(?= *,?[\w$ ]*+=(?:${SUBSCRIPTS}|[^(,!])*+,)`;

const CONTROL = scope('keyword.control');
const DECLARATION = scope('storage.type');
const NUMBER = scope('constant.numeric');
const STATEMENT_NUMBER = scope('constant.numeric.label');
const OPERATOR = scope('keyword.operator');
const ROUTINE = scope('entity.name.function');
const LIBRARY = scope('support.function');
const TYPE_PARTS = { 1: DECLARATION, 2: OPERATOR, 3: NUMBER };

/** The rest of a statement, from what `begin` matches. */
const statement = (begin: string, beginCaptures: object = {}, patterns: object[] = [include('terms')]) => ({
  begin,
  beginCaptures,
  end: STATEMENT_END,
  patterns,
});

const until = (closer: string) => `${onCard(closer)}|${STATEMENT_END}`;

const quotedText = (quote: string) => ({
  begin: quote,
  end: until(`${quote}(?!${onCard(quote)})`),
  patterns: [include('card'), { match: quote + quote }],
  ...scope('string.quoted'),
});

const keywords = (areActions: boolean) =>
  STATEMENT_FORMS.flatMap(({ keyword, isAction }) => (isAction === areActions ? keyword : []));

const STATEMENTS = [
  statement(`(${anyOf(['DO'])}) *(${LABEL})${LOOP_CONTROL}`, { 1: CONTROL, 2: STATEMENT_NUMBER }),
  statement(raw`(?!${NO_ASSIGNMENT})`),
  // What follows the condition is a statement again.
  {
    begin: raw`(${anyOf(['IF'])}) *\(`,
    beginCaptures: { 1: CONTROL },
    end: until(raw`\)`),
    patterns: [include('terms')],
  },
  statement(raw`${anyOf(['FORMAT'])}(?= *(?:\(|$))`, { 0: DECLARATION }, [include('format')]),
  statement(`(${anyOf(['ASSIGN'])}) *(${LABEL}) *(${anyOf(['TO'])})`, {
    1: CONTROL,
    2: STATEMENT_NUMBER,
    3: CONTROL,
  }),
  statement(
    raw`(${anyOf(['CALL'])}) *(?:(${anyOf(['EXIT', ...LIBRARY_SUBROUTINES.map(({ name }) => name)])})(?! *${onCard(raw`[\w$]`)})|(${NAME}))`,
    {
      1: CONTROL,
      2: LIBRARY,
      3: ROUTINE,
    },
  ),
  statement(raw`${TYPE} *(${anyOf(['FUNCTION'])}) *(${NAME})(?= *[(*])`, {
    ...TYPE_PARTS,
    4: DECLARATION,
    5: ROUTINE,
  }),
  statement(`(${anyOf(['PROGRAM', 'SUBROUTINE', 'FUNCTION', 'BLOCK DATA', 'ENTRY'])}) *(${NAME})`, {
    1: DECLARATION,
    2: ROUTINE,
  }),
  statement(anyOf(['IMPLICIT']), { 0: DECLARATION }, [
    { match: TYPE, captures: TYPE_PARTS },
    include('terms'),
  ]),
  statement(TYPE, TYPE_PARTS),
  statement(anyOf([...keywords(true), 'DO', 'END']), { 0: CONTROL }),
  statement(anyOf(keywords(false)), { 0: DECLARATION }),
  statement(raw`(?=\S)`),
];

const LINE_COMMENT = { match: '!.*', ...scope('comment.line') };
const TEXT = [include('hollerith'), include('broken-count'), quotedText("'"), quotedText('"')];

const TERMS = [
  include('card'),
  LINE_COMMENT,
  { match: raw`"[0-7]+(?= *(?:[,)/.+*!-]|$)[^"]*(?:"[0-7]|$))|\d+[Zz]${onCard(raw`\h`)}+`, ...NUMBER },
  ...TEXT,
  {
    begin: raw`\(`,
    end: until(raw`\)`),
    patterns: [
      include('card'),
      // The apostrophe of READ(u'r) follows a value, where no text could.
      { match: raw`(?<=[\w$)])(?<!^.{6}|\t[1-9]) *${onCard("'")}`, ...OPERATOR },
      { match: `${anyOf(['END', 'ERR'])}(?= *=)`, ...CONTROL },
      include('terms'),
    ],
  },
  { match: raw`\. *${anyOf(['TRUE', 'FALSE'])} *\.`, ...scope('constant.language') },
  {
    match: raw`\. *${anyOf(['LT', 'LE', 'EQ', 'NE', 'GE', 'GT', 'NOT', 'AND', 'OR', 'XOR'])} *\.`,
    ...scope('keyword.operator.wordlike'),
  },
  {
    // The point in 1.EQ.J belongs to the operator.
    match: raw`(?:${DIGITS}(?:${onCard(raw`\.`)}(?![A-Za-z ]+\.)(?:${DIGITS})?)?|\.${DIGITS})(?:[EDed][-+]?${DIGITS})?`,
    ...NUMBER,
  },
  { match: raw`(?i:${[...INTRINSICS.keys()].join('|')})(?= *\()`, ...LIBRARY },
  { match: NAME, ...scope('variable.other') },
  { match: '[-+*/=]', ...OPERATOR },
];

const FORMAT = [
  include('card'),
  LINE_COMMENT,
  ...TEXT,
  {
    match: raw`[FEGDILAOZTfegdilaozt](?:${DIGITS}(?:\.${DIGITS})?)?|[XPxp$/]`,
    ...scope('support.type.descriptor'),
  },
  { match: DIGITS, ...NUMBER },
];

const INLINE = {
  begin: raw`${FIRST_CARD}\s*(${anyOf(['INLINE'])})(?=\s*(?:!|$)|${onCard(' ')}*+(?!${onCard('.')}))(.*)`,
  beginCaptures: {
    1: { patterns: [{ match: LABEL, ...STATEMENT_NUMBER }] },
    2: CONTROL,
    3: { patterns: [{ match: raw`\S.*`, ...scope('comment.line') }] },
  },
  end: raw`^\s+((?i:FINI))\s*(!.*|(?<=^.{72}).*)?$`,
  endCaptures: { 1: CONTROL, 2: scope('comment.line') },
  contentName: 'meta.embedded.block.modcomp',
  patterns: [
    { match: raw`^(?:[Cc](?:\s|$)|\s*!).*`, ...scope('comment.line') },
    {
      match: raw`^(.{72})([\w .*/$#-]{7}\d)$`,
      captures: { 1: { patterns: [{ include: 'source.modcomp' }] }, 2: scope('comment.line.sequence') },
    },
    { include: 'source.modcomp' },
  ],
};

export function fortranGrammar(): object {
  return {
    name: 'MODCOMP FORTRAN',
    scopeName: 'source.modcomp-fortran',
    patterns: [
      COMMENT_CARD,
      INLINE,
      statement(FIRST_CARD, { 1: { patterns: [{ match: LABEL, ...STATEMENT_NUMBER }] } }, [
        include('card'),
        LINE_COMMENT,
        ...STATEMENTS,
      ]),
      include('card'),
    ],
    repository: { card: CARD, ...HOLLERITH_RULES, terms: { patterns: TERMS }, format: { patterns: FORMAT } },
  };
}
