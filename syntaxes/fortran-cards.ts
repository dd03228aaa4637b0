// The parts of FORTRAN's grammar that know about cards: their fields, and text that runs on from one to the next.
// A TextMate grammar sees one line at a time, so a statement is a rule that stays open until a line begins another.
import { LAST_COLUMN } from '../core/fortran/diagnostics';
import { TEXT_COLUMNS } from '../core/fortran/syntax/cards';

const { raw } = String;
const GROUP_SIZE = 11;

export const scope = (name: string) => ({ name: `${name}.modcomp-fortran` });
export const include = (name: string) => ({ include: `#${name}` });

/** What stands before column 73, on an ordinary card and in the tab format. */
const FULL_CARD = raw`^[^\t]{6}.{${TEXT_COLUMNS}}|\t[1-9].{${TEXT_COLUMNS}}|\t[^1-9].{${TEXT_COLUMNS - 1}}`;
/** One character of a class, unless it is past column 72. */
export const onCard = (character: string): string => `(?:(?<!${FULL_CARD})${character})`;

const COMMENT = raw`\f*(?:[Cc*!]|[Dd][ \d]{4}|[Dd][ \d]*\t|(?! {5}!)\s*!)`;
const BLANK = raw`(?:\s*$| {${LAST_COLUMN}})`;
const CONTINUATION = raw`\f*(?: {5}[^\s0]| {0,5}\t[1-9])`;
/** The columns of a statement's first card, as far as its text. It captures the statement number. */
export const FIRST_CARD = raw`^(?!${CONTINUATION}|${BLANK})\f*([ \d]{0,5}(?=\t)|[ \d]{0,5})(?:\t|[ 0])?`;
/** Matches, without taking anything, at the start of the next statement. */
export const STATEMENT_END = `^(?!${COMMENT}|${BLANK}|${CONTINUATION})`;

const MARK = scope('keyword.control.continuation');
const TEXT = scope('string.unquoted.hollerith');
export const COMMENT_CARD = { match: `^${COMMENT}.*`, ...scope('comment.line') };
/** With `.+`, Oniguruma would try it only where its search begins. */
const SEQUENCE_FIELD = { match: raw`(?<=${FULL_CARD})[^\n]+`, ...scope('comment.line.sequence') };
/** What may interrupt a statement anywhere, even within text. */
export const CARD = {
  patterns: [COMMENT_CARD, SEQUENCE_FIELD, { match: `^${CONTINUATION}`, ...MARK }],
};

/**
 * A Hollerith constant that ends `rest` characters into the next card. A pattern cannot subtract, so this one lists
 * each count with the column in which its H would then stand.
 */
function continuedHollerith(rest: number) {
  const counts = Array.from(
    { length: TEXT_COLUMNS - 1 },
    (_, here) => `${rest + here}h(?<=^.{${LAST_COLUMN - here}})`,
  );
  return {
    begin: raw`\G(?i:${counts.join('|')})${onCard('.')}*`,
    beginCaptures: { 0: TEXT },
    end: `^(${CONTINUATION})(.{0,${rest}})|${STATEMENT_END}`,
    endCaptures: { 1: MARK, 2: TEXT },
    patterns: [include('between-cards')],
  };
}

/**
 * Those that end from `least` characters into the next card, in a group that is entered only for them. The editor
 * compiles a group when it first enters it, and gives up on a line that takes too long.
 */
function continuedGroup(least: number) {
  const counts = Array.from({ length: 2 * TEXT_COLUMNS - least }, (_, more) => least + more);
  const reaching = counts.map((count) => `${count}h(?<=.{${Math.max(LAST_COLUMN + least - count, 0)}})`);
  return {
    begin: raw`\G(?=(?i:${reaching.join('|')}))`,
    end: raw`(?!\G)`,
    patterns: [
      ...Array.from({ length: GROUP_SIZE }, (_, at) => continuedHollerith(least + at)),
      include('hollerith-on-card'),
    ],
  };
}

/** Digits that end a card may be a count, or its tens, if the next card goes on with H. They are shown as a number. */
function brokenCount() {
  const withUnits = Array.from(
    { length: 10 },
    (_, units) => raw`${units}[Hh].{0,${units}}(?:${onCard('.')}{0,10}){\1}`,
  );
  return {
    begin: raw`(\d{1,3})(?<=^.{${LAST_COLUMN}})`,
    beginCaptures: { 1: scope('constant.numeric') },
    end: raw`^(${CONTINUATION})([Hh]${onCard('.')}{0,\1}|${withUnits.join('|')})?|${STATEMENT_END}`,
    endCaptures: { 1: MARK, 2: TEXT },
    patterns: [include('between-cards')],
  };
}

export const HOLLERITH_RULES = {
  'between-cards': { patterns: [COMMENT_CARD, SEQUENCE_FIELD] },
  'broken-count': brokenCount(),
  hollerith: {
    begin: raw`(?=\d{1,4} *${onCard('[Hh]')})`,
    end: raw`(?!\G)`,
    patterns: [
      ...Array.from({ length: TEXT_COLUMNS / GROUP_SIZE }, (_, at) =>
        continuedGroup(at * GROUP_SIZE + 1),
      ).reverse(),
      include('hollerith-on-card'),
    ],
  },
  // The editor puts the count that `begin` has captured into the pattern of `end`.
  'hollerith-on-card': { begin: raw`\G(\d+) *[Hh]`, end: raw`${onCard('.')}{0,\1}`, ...TEXT },
};
