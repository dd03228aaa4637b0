// "Did you mean" for names that are not known.
import { distance } from 'fastest-levenshtein';
import { type Name, type Problem } from './syntax';

const MOST_SUGGESTIONS = 3;

const LONGEST_NAME = 64;

/** A name for a message that may be repeated many times. */
export const shortened = (name: string): string =>
  name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;

const sortedLetters = (key: string): string => key.split('').sort().join('');

/** Two swapped letters are two edits but one slip. */
export function slipsBetween(one: string, other: string): number {
  const edits = distance(one, other);
  return edits === 2 && sortedLetters(one) === sortedLetters(other) ? 1 : edits;
}

/** Candidates, in upper case, that one slip or (in a long name) two would explain. */
export function nearest(key: string, candidates: Iterable<string>): string[] {
  const allowed = key.length > 5 ? 2 : 1;
  const ranked: [rank: number, candidate: string][] = [];
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - key.length) > allowed) continue;
    const slips = slipsBetween(key, candidate);
    const sameStart = candidate.startsWith(key.slice(0, 2));
    if (slips <= allowed && slips < key.length) ranked.push([2 * slips - Number(sameStart), candidate]);
  }
  return ranked
    .sort((a, b) => a[0] - b[0])
    .slice(0, MOST_SUGGESTIONS)
    .map(([, candidate]) => candidate);
}

/** `advice` ends the message when no candidate is close. */
export function unknownName(
  name: Name,
  complaint: string,
  advice: string,
  candidates: Iterable<string>,
): Problem {
  const { start, end } = name;
  const guesses = name.key.length > LONGEST_NAME ? [] : nearest(name.key, candidates);
  return {
    start,
    end,
    message: `${complaint} ${guesses.length > 0 ? `Did you mean ${guesses.join(' or ')}?` : advice}`,
    fixes: guesses.map((text) => ({ title: `Change to ${text}`, text, start, end })),
    code: 'unknownName',
  };
}
