// Finds instructions and directives by what they do, and puts the commonest first.
import { instructionFor, SIGNATURES, ZERO_REGISTER } from '../../core/assembler/operations';
import { parseFile } from '../../core/assembler/source';
import { keywordsOf, lesserKeywordsOf } from '../../core/isa/keywords';
import type { Signature } from '../../core/isa/slots';
import { readSource } from '../../host/files';
import { shippedSources } from '../../host/software';
import { effectOfOperation } from '../markdown';

/** How closely a word fits an operation, best first. */
export enum Fit {
  Mnemonic,
  StartOfMnemonic,
  Keyword,
  /** A word of its name, or a lesser keyword. */
  Name,
  Effect,
  None,
}

/** A shorter start of a word fits too many words. */
const FEWEST_LETTERS = 3;

/** The keywords of what is not in the instruction table. */
const OTHER_KEYWORDS: Readonly<Record<string, string>> = {
  ZRR: 'clear zero clr',
  DFC: 'data word string text variable table',
  RES: 'array buffer space variable',
  EQU: 'constant define',
};

const wordsIn = (text = ''): string[] => text.toLowerCase().match(/[a-z\d]+/g) ?? [];

interface Entry {
  readonly signature: Signature;
  readonly words: readonly (readonly [Fit, readonly string[]])[];
}

function entryOf(signature: Signature): Entry {
  const instruction = signature === ZERO_REGISTER ? undefined : instructionFor(signature);
  // In a name, "and" only joins words.
  const name = wordsIn(signature.name).filter((word) => word !== 'and');
  return {
    signature,
    words: [
      [Fit.Keyword, instruction ? keywordsOf(instruction) : wordsIn(OTHER_KEYWORDS[signature.mnemonic])],
      [Fit.Name, [...name, ...(instruction ? lesserKeywordsOf(instruction) : [])]],
      [Fit.Effect, wordsIn(effectOfOperation(signature))],
    ],
  };
}

/** How often the shipped library and executive write each operation. */
function countUses(): Map<Signature | undefined, number> {
  const uses = new Map<Signature | undefined, number>();
  for (const source of shippedSources(readSource, ['library', 'executive'])) {
    const file = parseFile(source);
    for (const { signature } of typeof file === 'string' ? [] : file.statements)
      uses.set(signature, (uses.get(signature) ?? 0) + 1);
  }
  return uses;
}

let entries: readonly Entry[] | undefined;

function commonestFirst(): readonly Entry[] {
  if (entries) return entries;
  const uses = countUses();
  const sorted = [...SIGNATURES].sort((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0));
  return (entries = sorted.map(entryOf));
}

export function fitOfName(name: string, typed: string): Fit {
  const [key, start] = [name.toUpperCase(), typed.toUpperCase()];
  if (key === start) return Fit.Mnemonic;
  return key.startsWith(start) ? Fit.StartOfMnemonic : Fit.None;
}

function fitOf({ signature, words }: Entry, typed: string): Fit {
  const byName = fitOfName(signature.mnemonic, typed);
  if (byName !== Fit.None) return byName;
  const fits = (word: string) => (typed.length < FEWEST_LETTERS ? word === typed : word.startsWith(typed));
  return words.find(([, list]) => list.some(fits))?.[0] ?? Fit.None;
}

/** Every operation, best first. With several words, its fit is that of the word that fits it worst. */
export function searchOperations(query: string): { signature: Signature; fit: Fit }[] {
  const typed = query.toLowerCase().split(/[\s,]+/);
  return commonestFirst()
    .map((entry) => {
      const fits = typed.map((word) => fitOf(entry, word));
      const total = fits.reduce<number>((sum, fit) => sum + fit, 0);
      return { signature: entry.signature, fit: fits.reduce((a, b) => (a > b ? a : b)), total };
    })
    .sort((a, b) => a.total - b.total);
}
