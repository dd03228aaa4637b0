// A source file to program units. Each statement is parsed alone, so a bad one never hides the next.
import type { Build, SourceFile } from '../../assembler/program';
import { MAX_SOURCE_CHARACTERS } from '../../assembler/source';
import { lineRange, type Range, Reporter, spanning } from '../diagnostics';
import { MAX_INCLUDE_DEPTH, MAX_LINES } from '../limits';
import { type CardGroup, readCards } from './cards';
import { Scanner } from './scanner';
import { StatementText } from './statement-text';
import { keywordLength, statement } from './statements';
import type { Heading, ProgramUnit, Statement, StatementBody } from './tree';

/** A statement as it lies on its cards. */
export interface WrittenStatement extends CardGroup {
  readonly text: StatementText;
  /** Absent if it has an error. */
  readonly body?: StatementBody;
}

export interface WrittenFile {
  readonly source: SourceFile;
  readonly lines: readonly string[];
  readonly statements: readonly WrittenStatement[];
}

/** A unit that includes nothing and in which the parser found no fault, so that its lines alone decide what it is. */
interface PlainUnit {
  readonly unit: ProgramUnit;
  readonly statements: readonly WrittenStatement[];
}

export interface ParsedSource {
  /** By their first lines. */
  readonly plainUnits: ReadonlyMap<number, PlainUnit>;
  readonly units: readonly ProgramUnit[];
  /** The source and all that it includes, by path. */
  readonly files: ReadonlyMap<string, WrittenFile>;
}

const HEADINGS = new Set(['program', 'subroutine', 'function', 'block data']);
const isHeading = (each: Statement): each is Statement<Heading> => HEADINGS.has(each.body.kind);

/** What is known of a statement that has an error. A heading still begins its unit, or its calls would all be errors too. */
function remainsOf(code: string, range: Range): StatementBody[] {
  const names = code.slice(keywordLength(code)).match(/[A-Z][A-Z\d$_]*/g) ?? [];
  const [, keyword, text] = /^(SUBROUTINE|FUNCTION)([A-Z][A-Z\d$_]*)/.exec(code) ?? [];
  const faulty = { kind: 'faulty', names, code } as const;
  if (text === undefined) return [faulty];
  return [
    { kind: keyword === 'FUNCTION' ? 'function' : 'subroutine', name: { text, range }, dummies: [] },
    faulty,
  ];
}

class Parser implements ParsedSource {
  readonly units: ProgramUnit[] = [];
  readonly files = new Map<string, WrittenFile>();
  readonly plainUnits = new Map<number, PlainUnit>();
  private open?: { heading: Statement<Heading>; statements: Statement[] };
  private readonly including: string[] = [];
  private readonly room = { lines: MAX_LINES, characters: MAX_SOURCE_CHARACTERS };

  constructor(
    private readonly include: Build['include'],
    private readonly reporter: Reporter,
    private readonly earlier?: ParsedSource,
  ) {}

  read(source: SourceFile, from: Range): void {
    const { room, reporter } = this;
    const { path, text } = source;
    if (room.lines < 0 || room.characters < 0) return;
    const lines =
      (room.characters -= text.length) < 0
        ? []
        : text.replace(/\p{Cc}(?<!\s)$/u, '').split(/\r\n|\r|\n/, MAX_LINES + 2);
    if ((room.lines -= lines.length - Number(lines.at(-1) === '')) < 0 || room.characters < 0) {
      reporter.error(
        from,
        `A FORTRAN source, with all that it includes, has at most ${MAX_LINES} lines and ${MAX_SOURCE_CHARACTERS} characters.`,
      );
      return;
    }
    const statements: WrittenStatement[] = [];
    this.files.set(path, { source, lines, statements });
    this.including.push(path);
    this.parseAll(path, readCards(path, lines, reporter), statements);
    this.including.pop();
  }

  /** Each round takes one program unit: the earlier version's if that will do, or else from the cards. */
  private parseAll(path: string, groups: readonly CardGroup[], statements: WrittenStatement[]): void {
    const { reporter, units } = this;
    while (statements.length < groups.length) {
      const [first, unitCount, faultCount] = [statements.length, units.length, reporter.count];
      const line = this.open || this.including.length > 1 ? undefined : groups[first]?.cards[0]?.line;
      const kept = line === undefined ? undefined : this.unchangedAt(line, path, groups, first);
      if (kept) units.push(kept.unit);
      for (const each of kept?.statements ?? []) statements.push(each);
      for (
        let group = groups[first];
        group && units.length === unitCount;
        group = groups[statements.length]
      ) {
        if (this.reporter.isFull) return;
        statements.push(this.parse(path, group));
      }
      const [unit, own] = [units[unitCount], statements.slice(first)];
      if (
        line !== undefined &&
        unit &&
        reporter.count === faultCount &&
        own.every(({ body }) => body && body.kind !== 'include')
      )
        this.plainUnits.set(line, { unit, statements: own });
    }
  }

  /** The earlier version's unit, if it has not changed or moved. Whether a card is numbered depends on its neighbours. */
  private unchangedAt(
    line: number,
    path: string,
    groups: readonly CardGroup[],
    first: number,
  ): PlainUnit | undefined {
    const [plain, before] = [this.earlier?.plainUnits.get(line), this.earlier?.files.get(path)?.lines];
    const last = plain?.statements.at(-1)?.cards.at(-1)?.line;
    if (
      !plain ||
      last === undefined ||
      groups[first + plain.statements.length - 1]?.cards.at(-1)?.line !== last
    )
      return undefined;
    const lines = this.files.get(path)?.lines;
    for (let at = line - 1; at <= last + 1; at++) if (lines?.[at] !== before?.[at]) return undefined;
    return plain;
  }

  /** A last unit without its END is most likely a file that was cut short. */
  finish(): void {
    const last = this.open?.statements.at(-1) ?? this.open?.heading;
    if (!last) return;
    this.reporter.error(last.range, 'The source ends here, but this program unit has no END.', [
      { kind: 'append', title: 'Add END', range: last.range, text: 'END' },
    ]);
    this.add({ range: last.range, body: { kind: 'end' } });
  }

  private parse(
    file: string,
    { label, cards, assembly, finiLine, isMisplaced }: CardGroup,
  ): WrittenStatement {
    const reporter = isMisplaced ? new Reporter(false) : this.reporter;
    const text = new StatementText(file, cards);
    const body = reporter.attempt((): StatementBody | null => {
      text.read(reporter);
      if (assembly) return { kind: 'inline', lines: assembly };
      return text.code === '' && !label ? null : statement(new Scanner(text, reporter), !this.open);
    });
    const written = { label, cards, assembly, finiLine, isMisplaced, text, body: body ?? undefined };
    if (body === null) return written;
    const own = text.range(0, text.code.length);
    const range = spanning(own, assembly?.at(-1)?.range ?? own);
    if (assembly) reporter.extension(own, 'INLINE');
    if (body?.kind === 'include') this.includeFile(body.file, range);
    else if (body || this.open || !isMisplaced)
      for (const each of body ? [body] : remainsOf(text.code, range))
        this.add({ label, range, body: each, words: text.words });
    return written;
  }

  private includeFile(name: string, range: Range): void {
    const found = this.include?.(name, range.file) ?? 'This program is compiled without access to files.';
    if (typeof found === 'string') this.reporter.error(range, found);
    else if (this.including.includes(found.path)) this.reporter.error(range, `${name} includes itself.`);
    else if (this.including.length > MAX_INCLUDE_DEPTH)
      this.reporter.error(range, `Includes nest at most ${MAX_INCLUDE_DEPTH} deep.`);
    else this.read(found, range);
  }

  private add(each: Statement): void {
    const { range } = each;
    if (isHeading(each)) {
      // Statements with errors before a heading, such as job control cards, are no program unit.
      if (this.open?.statements.every(({ body }) => body.kind === 'faulty') && !this.open.heading.body.name)
        this.open = undefined;
      if (this.open) {
        this.reporter.error(range, 'A new program unit begins here, but the one above has no END.', [
          { kind: 'prepend', title: 'Add END', range, text: 'END' },
        ]);
        this.add({ range, body: { kind: 'end' } });
      }
      this.open = { heading: each, statements: [] };
      return;
    }
    this.open ??= { heading: { range, body: { kind: 'program', dummies: [] } }, statements: [] };
    this.open.statements.push(each);
    if (each.body.kind !== 'end') return;
    this.units.push(this.open);
    this.open = undefined;
  }
}

/** The units that have not changed since `earlier`, a version that was parsed with the same options, are the same objects. */
export function parse(
  source: SourceFile,
  include: Build['include'],
  reporter: Reporter,
  earlier?: ParsedSource,
): ParsedSource {
  const parser = new Parser(include, reporter, earlier);
  parser.read(source, lineRange(source.path, 0, 0, 0));
  parser.finish();
  return { units: parser.units, files: parser.files, plainUnits: parser.plainUnits };
}
