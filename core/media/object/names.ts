// A name in an object is two words of CAN code: six letters, digits, ":", "." or "$".
import { canCode, canText } from '../../isa/characters';

export const NAME_LENGTH = 6;

const FOREIGN_CHARACTERS = /[^A-Z\d:.$]/g;

/** What an object keeps of a name in upper case, or undefined if CAN code lacks one of those characters. */
export function objectName(key: string): string | undefined {
  const name = key.slice(0, NAME_LENGTH);
  return name.search(FOREIGN_CHARACTERS) < 0 ? name : undefined;
}

/** Nothing refers to a module by its name, so what CAN code lacks can be left out. */
export const moduleName = (name: string): string =>
  name.toUpperCase().replace(FOREIGN_CHARACTERS, '').slice(0, NAME_LENGTH);

export const wordsOfName = (name: string): number[] => [canCode(name.slice(0, 3)), canCode(name.slice(3))];

/** Undefined if a word is not CAN code. */
export function nameOfWords(first: number, second: number): string | undefined {
  const [head, tail] = [canText(first), canText(second)];
  return head === undefined || tail === undefined ? undefined : (head + tail).trimEnd();
}
