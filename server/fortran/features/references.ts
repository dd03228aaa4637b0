// The uses of a name or a statement number. Those of a variable in COMMON include whatever other units call its words.
import { DocumentHighlightKind, DocumentHighlightRequest, ReferencesRequest } from 'vscode-languageserver';
import { occurrencesOf } from '../../assembly/names';
import { locationOf } from '../../ranges';
import type { Access } from '../accesses';
import type { Analysis } from '../analysis';
import type { Feature } from '../feature';
import { identityOf, type Occurrence, occurrencesIn } from '../occurrences';
import { protocolLocation, protocolRange } from '../places';
import { oneAtEachPlace, sameNameAs } from '../same-name';
import { sharersOf } from '../storage';

const HIGHLIGHTS: Readonly<Record<Access, DocumentHighlightKind>> = {
  define: DocumentHighlightKind.Write,
  write: DocumentHighlightKind.Write,
  fill: DocumentHighlightKind.Write,
  declare: DocumentHighlightKind.Text,
  block: DocumentHighlightKind.Text,
  read: DocumentHighlightKind.Read,
  pass: DocumentHighlightKind.Read,
  call: DocumentHighlightKind.Read,
};

function aliasesOf({ entity: { symbol } }: Occurrence, { units }: Analysis): Occurrence[] {
  if (symbol?.area?.common === undefined) return [];
  return sharersOf(symbol, units).flatMap((sharer) =>
    occurrencesIn(sharer.unit).filter(({ entity }) => entity.symbol === sharer.symbol),
  );
}

export const references: Feature = ({ on, workspace, sources }) => {
  on(ReferencesRequest.type, (params) => {
    const { occurrence, analysis } = workspace.cursorAt(params) ?? {};
    if (!occurrence || !analysis) return [];
    const { includeDeclaration } = params.context;
    const { occurrences, assembly } = sameNameAs(occurrence, workspace);
    return [
      ...oneAtEachPlace([...occurrences, ...aliasesOf(occurrence, analysis)])
        .filter(({ access }) => includeDeclaration || (access !== 'define' && access !== 'declare'))
        .map(({ range }) => protocolLocation(range, sources)),
      ...occurrencesOf(assembly?.uses ?? [])
        .filter(({ isDefinition }) => includeDeclaration || !isDefinition)
        .map((each) => locationOf(each, workspace)),
    ];
  });
  on(DocumentHighlightRequest.type, (params) => {
    const { occurrence, analysis } = workspace.cursorAt(params) ?? {};
    if (!occurrence || !analysis) return [];
    const same = analysis.occurrencesWhere(
      (each) => each.range.file === occurrence.range.file && identityOf(each) === identityOf(occurrence),
    );
    return oneAtEachPlace(same).map(({ range, access }) => ({
      range: protocolRange(range),
      kind: HIGHLIGHTS[access],
    }));
  });
  return { referencesProvider: true, documentHighlightProvider: true };
};
