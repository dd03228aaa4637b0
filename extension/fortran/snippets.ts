// Outlines that take several cards. A snippet file cannot hold them: the editor would indent each line like the
// first, and so push statement numbers out of their columns. They are laid out here, from the start of the line.

interface Outline {
  readonly prefix: string;
  readonly description: string;
  /** In the editor's snippet syntax. `#` stands for a new statement number, and before a card it numbers that. */
  readonly cards: readonly string[];
}

const OUTLINES: readonly Outline[] = [
  { prefix: 'program', description: 'A main program', cards: ['PROGRAM ${1:MAIN}', '$0', 'STOP', 'END'] },
  {
    prefix: 'subroutine',
    description: 'A subroutine',
    cards: ['SUBROUTINE ${1:NAME}(${2:X})', '$0', 'RETURN', 'END'],
  },
  {
    prefix: 'function',
    description: 'A function',
    cards: ['FUNCTION ${1:F}(${2:X})', '${1:F} = ${3:X}', 'RETURN', 'END'],
  },
  {
    prefix: 'block data',
    description: 'First values for a common block',
    cards: ['BLOCK DATA', 'COMMON /${1:NAME}/ ${2:X}', 'DATA ${2:X} /${3:0.0}/', 'END'],
  },
  { prefix: 'do', description: 'A loop', cards: ['DO # ${1:I} = ${2:1}, ${3:N}', '$0', '#CONTINUE'] },
  {
    prefix: 'if',
    description: 'Statements under a condition',
    cards: ['IF (.NOT. (${1:N .GT. 0})) GO TO #', '$0', '#CONTINUE'],
  },
  {
    prefix: 'write',
    description: 'A WRITE with its FORMAT',
    cards: ['WRITE (6, #) ${1:N}', '#FORMAT (1X, ${2:I6})'],
  },
  {
    prefix: 'read',
    description: 'A READ with its FORMAT',
    cards: ['READ (5, #) ${1:N}', '#FORMAT (${2:I6})'],
  },
  { prefix: 'inline', description: 'Assembly within FORTRAN', cards: ['INLINE', '  ${1:NOP}', 'FINI'] },
  {
    prefix: 'test',
    description: 'A unit test',
    cards: ['SUBROUTINE TEST ${1:NAME}', 'CALL EXPECT(${2:1 + 1}, ${3:2})', 'END'],
  },
];

const NUMBER_STEP = 10;
/** Perhaps a statement number, and then only the start of a word. A C in column 1 would begin a comment. */
const NEW_CARD = /^(?!c)(?! {5}[^\s0])([ \d]{0,5})\s*([a-z]*)$/i;

const numberOn = (line: string): number => Number(/^[ \d]{0,5}/.exec(line)?.[0].replaceAll(' ', ''));

/** The first round number after the nearest one above that the file does not use. */
function newNumber(lines: readonly string[], line: number): number {
  const numbers = lines.map(numberOn);
  const above = numbers.slice(0, line + 1).findLast(Boolean) ?? 0;
  let number = above >= 99_000 ? NUMBER_STEP : above - (above % NUMBER_STEP) + NUMBER_STEP;
  while (numbers.includes(number)) number += NUMBER_STEP;
  return number;
}

/** Each body takes the place of the whole line. There are none unless a statement is being begun there. */
export function snippetsAt(lines: readonly string[], line: number) {
  const text = lines[line] ?? '';
  const [, label, word = ''] = NEW_CARD.exec(text) ?? [];
  if (label === undefined) return [];
  const number = `${newNumber(lines, line)}`;
  const cardOf = (card: string, place: number) => {
    const own = card.startsWith('#') ? number : '';
    return `${(place === 0 ? label.trim() : own).padStart(5)} ${card.replace(/^#/, '').replace('#', number)}`;
  };
  const lead = text.slice(0, text.length - word.length).trimStart();
  return OUTLINES.map(({ prefix, description, cards }) => ({
    prefix,
    description,
    /** The editor matches this against the line. */
    filterText: lead + prefix,
    body: cards.map(cardOf).join('\n'),
  }));
}
