// FORTRAN in the editor: each feature registers itself and says what it can do.
import { FORTRAN_ENDINGS } from '../../host/languages';
import { FORTRAN_ID, type Language } from '../language';
import { Builder } from './building/builder';
import type { Feature } from './feature';
import { compiledAssembly } from './features/compiled-assembly';
import { Workspace } from './workspace';

const FEATURES: Feature[] = [compiledAssembly];

export const fortran: Language = {
  id: FORTRAN_ID,
  endings: FORTRAN_ENDINGS,
  start(context, on) {
    const workspace = new Workspace(context.sources);
    const builder = new Builder(context);
    return {
      capabilities: FEATURES.map((feature) => feature({ ...context, on, workspace, builder })),
      diagnosticsOf(paths) {
        const analyses = [...new Set(paths.flatMap((file) => workspace.analysesOf(file)))];
        for (const analysis of analyses) builder.linkSoon(analysis);
        return analyses
          .flatMap(({ diagnostics }) => diagnostics)
          .filter(({ code }) => context.settings.shows(code));
      },
      onMoreDiagnostics: (listener) => (builder.onBuilt = listener),
    };
  },
};
