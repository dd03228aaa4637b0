// FORTRAN in the editor: each feature registers itself and says what it can do.
import { FORTRAN_ENDINGS } from '../../host/languages';
import { FORTRAN_ID, type Language } from '../language';
import { diagnosticsOf } from './analysis';
import { Builder } from './building/builder';
import { noteNewVersion } from './checked-sources';
import type { Feature } from './feature';
import { callHierarchy } from './features/call-hierarchy';
import { codeActions } from './features/code-actions';
import { compiledAssembly } from './features/compiled-assembly';
import { completion } from './features/completion';
import { definition } from './features/definition';
import { folding } from './features/folding';
import { formatting } from './features/formatting';
import { hover } from './features/hover';
import { includes } from './features/includes';
import { outline } from './features/outline';
import { references } from './features/references';
import { rename } from './features/rename';
import { semanticTokens } from './features/semantic-tokens';
import { signatureHelp } from './features/signature-help';
import { Workspace } from './workspace';

const FEATURES: Feature[] = [
  codeActions,
  completion,
  signatureHelp,
  hover,
  definition,
  references,
  rename,
  outline,
  callHierarchy,
  folding,
  includes,
  semanticTokens,
  formatting,
  compiledAssembly,
];

export const fortran: Language = {
  id: FORTRAN_ID,
  endings: FORTRAN_ENDINGS,
  reread: noteNewVersion,
  start(context, on) {
    const workspace = new Workspace(context.sources);
    const builder = new Builder(context);
    return {
      capabilities: FEATURES.map((feature) => feature({ ...context, on, workspace, builder })),
      diagnosticsOf(paths) {
        const analyses = [...new Set(paths.flatMap((file) => workspace.analysesOf(file)))];
        for (const analysis of analyses) builder.linkSoon(analysis);
        return diagnosticsOf(analyses, context);
      },
      onMoreDiagnostics: (listener) => (builder.onBuilt = listener),
    };
  },
};
