// The launch settings of a job deck. They are those of `modcomp batch`, by the same names.
import type { BatchRequest } from '../../host/batch/setup';
import { isNamedAsDeck } from '../../host/languages';
import type { SettingReader } from '../../host/setting-reader';
import { UserError } from '../../host/user-error';

export type DeckSettings = Pick<BatchRequest, 'deck' | 'disc' | 'tape'> & { readonly source?: string };

/** The value of `language` for a deck whose ending does not tell. */
export const DECK_LANGUAGE = 'job';

const OWN = ['disc', 'tape', 'source'] as const;
const FOREIGN = ['second', 'test', 'fill', 'empty'];

export const isDeckLaunch = ({ program, language }: Record<string, unknown>): boolean =>
  language === undefined ? typeof program === 'string' && isNamedAsDeck(program) : language === DECK_LANGUAGE;

/** Gives nothing unless `program` is a deck. */
export function readDeckSettings(
  given: Record<string, unknown>,
  read: SettingReader,
): DeckSettings | undefined {
  if (!isDeckLaunch(given)) return undefined;
  const foreign = FOREIGN.find((name) => given[name] !== undefined && given[name] !== false);
  if (foreign) throw new UserError(`The launch setting "${foreign}" does not apply to a deck.`);
  const [disc, tape, source] = OWN.map((name) =>
    given[name] === undefined ? undefined : read.file(name, given[name]),
  );
  return { deck: read.file('program', given.program), disc, tape, source };
}
