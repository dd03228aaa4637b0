// The committed files that come from core's tables, by path.
import fs from 'node:fs';
import { affectedBy, effectOf, layoutOf, timingOf } from '../core/isa/describe';
import { type Instruction, INSTRUCTIONS } from '../core/isa/instructions';
import { hexDigits } from '../core/isa/numbers';
import { isPrivileged, optionOf } from '../core/isa/operation';
import { fortranGrammar } from '../syntaxes/fortran-grammar';
import { grammar } from '../syntaxes/grammar';
import { jobGrammar } from '../syntaxes/job-grammar';
import { CONTRIBUTIONS } from './contributions';
import { definitions } from './definitions';
import { residentOperations } from './resident-operations';
import { PROJECT_SCHEMA } from './schemas';

const INTRODUCTION = `# Instruction reference

\`npm run generate\` makes this page from the instruction table. Codes, names and times are those of
chapter III of the reference manual, whose page is given; the descriptions are ours.
[Assembly language](language.md#fields-and-operands) explains the letters, and
[The machine](machine.md) has our rulings where the manual is silent.

Bit 0 is the sign, on the left, and bit 15 is worth 1. In a layout, \`*\` is the indirect bit, \`-\` is a bit
that the processor ignores, and each further word follows a bar.

The address \`A + Rx\` is just \`A\` when there is no index register. With \`*\`, the instruction uses the
address that it finds in the word there.

A pair is an even register and the next one, and the even register holds the more significant half. The
processor finds the second register by setting the last bit of the number, so an odd register is paired with itself.
`;

function row(instruction: Instruction): string {
  const notes = [
    optionOf(instruction.operation) && 'option',
    isPrivileged(instruction.operation) && 'privileged',
  ];
  const cells = [
    `\`${instruction.syntax}\``,
    `**${instruction.name}**${notes.map((note) => (note ? ` (${note})` : '')).join('')}. ${effectOf(instruction)}`,
    `${hexDigits(instruction.code)} \`${layoutOf(instruction)}\``,
    timingOf(instruction),
    affectedBy(instruction),
    instruction.page,
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

function referencePage(): string {
  const sections = [...new Set(INSTRUCTIONS.map((instruction) => instruction.group))].map((group) =>
    [
      `## ${group}\n`,
      '| Syntax | Effect | Code and layout | Time | Affects | Page |',
      '| --- | --- | --- | --- | --- | --- |',
      ...INSTRUCTIONS.filter((instruction) => instruction.group === group).map(row),
      '',
    ].join('\n'),
  );
  return [INTRODUCTION, ...sections].join('\n');
}

const asJson = (content: object): string => `${JSON.stringify(content, undefined, 2)}\n`;

function manifest(): string {
  const content = JSON.parse(fs.readFileSync('package.json', 'utf8')) as object;
  return asJson({ ...content, contributes: CONTRIBUTIONS });
}

export function generatedFiles(): Record<string, string> {
  return {
    'package.json': manifest(),
    'docs/instructions.md': referencePage(),
    'software/definitions.mcasm': definitions(),
    ...residentOperations(),
    'syntaxes/modcomp.tmLanguage.json': asJson(grammar()),
    'syntaxes/fortran.tmLanguage.json': asJson(fortranGrammar()),
    'syntaxes/job.tmLanguage.json': asJson(jobGrammar()),
    'syntaxes/project.schema.json': asJson(PROJECT_SCHEMA),
  };
}
