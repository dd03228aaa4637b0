// The problems of a deck. An error is what the card reader refuses or what fails a job, whatever the disc holds. A warning
// is what the monitor lets pass, though it is unlikely to be meant.
import type { Diagnostic, SourceFile } from '../../core/assembler/program';
import { ProblemError } from '../../core/assembler/syntax';
import { CARD_COLUMNS } from '../../core/media/card-code';
import { MAX_CARDS, parseCard } from '../../core/media/deck';
import { type ControlCard, type Deck, deckOf, isInlineAssembly, lengthWithin } from './deck';
import type { InlineAssembler, LineProblem } from './inline-assembly';
import { faultsInCard } from './operands';

type Finding = LineProblem & Pick<Diagnostic, 'severity'>;

const error = (problem: LineProblem): Finding => ({ ...problem, severity: 'error' });
const warning = (problem: LineProblem): Finding => ({ ...problem, severity: 'warning' });
const atVerb = ({ line, verb }: ControlCard, message: string): LineProblem => ({ ...verb, line, message });

function faultInPunching(text: string, line: number): Finding[] {
  const whole = { line, start: 0, end: text.length };
  if (line === MAX_CARDS && text !== '')
    return [error({ ...whole, message: `A deck has at most ${MAX_CARDS} cards.` })];
  try {
    parseCard(text, (column, cause) => {
      const span =
        column > CARD_COLUMNS
          ? { ...whole, start: lengthWithin(text, CARD_COLUMNS) }
          : { start: column - 1, end: column };
      throw new ProblemError(span, `This line cannot be punched: ${cause}.`);
    });
    return [];
  } catch (thrown) {
    if (thrown instanceof ProblemError) return [error({ ...thrown.problem, line })];
    throw thrown;
  }
}

/** The first card from `first` up to `end` that is not blank, with a message. */
function firstCard({ lines }: Deck, first: number, end: number, message: string): LineProblem[] {
  const line = first + lines.slice(first, end).findIndex((text) => text.trim() !== '');
  return line < first ? [] : [{ line, start: 0, end: lines[line]?.length ?? 0, message }];
}

function problemsAfter(card: ControlCard, deck: Deck, assembler: InlineAssembler): Finding[] {
  const { kind, command, line, next } = card;
  const following = (message: string) => firstCard(deck, line + 1, next, message);
  if (isInlineAssembly(card)) {
    return following('').length === 0
      ? [error(atVerb(card, 'There is nothing to assemble. Name a file, or put the source after this card.'))]
      : assembler.errorsIn(deck.lines, line + 1, next).map(error);
  }
  if (command?.verb === 'ASSEMBLE')
    return following('These cards are passed over, since $ASSEMBLE names another source.').map(warning);
  if (kind === 'comment')
    return following('A control card belongs here, since a $* card ends the data before it.').map(error);
  // Nobody can tell whether an unknown command was meant to take data.
  if (!command || command.takesData) return [];
  return following(`A control card belongs here, since $${command.verb} takes no data.`).map(error);
}

function problemsOfJobs(cards: readonly ControlCard[]): Finding[] {
  const findings: Finding[] = [];
  let job: { hasModules: boolean } | undefined;
  for (const card of cards) {
    const { verb, modules } = card.command ?? {};
    if (verb === 'JOB' || verb === 'DECK') {
      job = verb === 'JOB' ? { hasModules: false } : undefined;
    } else if (card.kind === 'command') {
      if (!job && verb)
        findings.push(
          warning(atVerb(card, 'No $JOB comes before this card, so it starts a job with no name.')),
        );
      job ??= { hasModules: false };
      // An unknown command may be a misspelling of one that adds some.
      job.hasModules ||= !verb || modules === 'provides';
      const links = modules === 'links' && !(verb === 'EXECUTE' && card.operands.length > 0);
      if (links && !job.hasModules)
        findings.push(
          error(atVerb(card, 'The job has no modules to link. $ASSEMBLE or $INCLUDE adds some.')),
        );
    }
  }
  return findings;
}

export function diagnosticsOf(source: SourceFile, assembler: InlineAssembler): Diagnostic[] {
  const deck = deckOf(source);
  const { lines, controls } = deck;
  const end = controls.find(({ kind }) => kind === 'end')?.line ?? lines.length;
  const read = controls.filter(({ line }) => line < end);
  const findings = [
    ...lines.flatMap(faultInPunching),
    ...firstCard(deck, 0, controls[0]?.line ?? end, 'A deck begins with a control card, such as $JOB.').map(
      error,
    ),
    ...read.flatMap((card) => [
      ...(card.kind === 'command' ? faultsInCard(card) : []).map((fault) =>
        error({ ...fault, line: card.line }),
      ),
      ...problemsAfter(card, deck, assembler),
    ]),
    ...problemsOfJobs(read),
    ...firstCard(deck, end + 1, lines.length, 'The cards after $$ are not read.').map(warning),
  ];
  return findings.map((finding) => ({ ...finding, file: source.path })).sort((a, b) => a.line - b.line);
}
