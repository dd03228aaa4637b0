// The TextMate grammar of a job deck, built from the table of control cards. The cards after $ASSEMBLE and $FORTRAN are
// left to those languages' grammars, for as long as no card begins with `$`.
import { FILE_TYPES } from '../core/media/volume/volume';
import { COMMANDS, CONTROL_COLUMNS, DEVICES } from '../server/job/commands';

const { raw } = String;

const scope = (name: string) => ({ name: `${name}.modcomp-job` });
const SIGN = raw`^\f*\$`;
const END_OF_FIELD = raw`(?![^\s,])`;
const FIELD = raw`(?:(?<!^.{${CONTROL_COLUMNS}})[^\s,])*+`;
const BLANKS = raw`(?:(?<!^.{${CONTROL_COLUMNS}})[ \t])*+`;
const anyOf = (words: Iterable<string>) => `(?i:${[...words].join('|')})${END_OF_FIELD}`;

const OPERANDS = [
  { match: anyOf(DEVICES.keys()), ...scope('support.constant.device') },
  { match: raw`(?:\+?\d+|#\h+)${END_OF_FIELD}`, ...scope('constant.numeric') },
  { match: raw`(?<=[,\s])${anyOf(FILE_TYPES)}`, ...scope('storage.type') },
  { match: raw`[^\s,]+`, ...scope('string.unquoted.name') },
];

/** A whole control card: the verb, the operands and the comment. */
const card = (verb: string) =>
  raw`(${SIGN}${verb})((?:[ \t,]${BLANKS}${FIELD}(?:,${BLANKS}${FIELD})*+)?)(.*)`;
const partsOfCard = (verbScope: string) => ({
  1: scope(verbScope),
  2: { patterns: OPERANDS },
  3: scope('comment.line'),
});

/** A `while` rule ends whatever the embedded grammar has left open. */
const translator = (verb: string, language: string) => ({
  begin: card(anyOf([verb])),
  beginCaptures: partsOfCard('keyword.control'),
  while: `^(?!${SIGN})`,
  contentName: `meta.embedded.block.${language}`,
  patterns: [{ include: `source.${language}` }],
});

export function jobGrammar(): object {
  return {
    name: 'MODCOMP job deck',
    scopeName: 'source.modcomp-job',
    patterns: [
      { match: raw`${SIGN}\*.*`, ...scope('comment.line') },
      { match: raw`(${SIGN}\$)(.*)`, captures: { 1: scope('keyword.control'), 2: scope('comment.line') } },
      translator('ASSEMBLE', 'modcomp'),
      translator('FORTRAN', 'modcomp-fortran'),
      { match: card(anyOf(COMMANDS.map(({ verb }) => verb))), captures: partsOfCard('keyword.control') },
      { match: card(FIELD), captures: partsOfCard('invalid.illegal') },
    ],
  };
}
