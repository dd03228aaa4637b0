// Assembly in the editor: each feature registers itself and says what it can do.
import { parseFile } from '../../core/assembler/source';
import type { Language } from '../language';
import { diagnosticsOf } from './diagnostics';
import { ASSEMBLY_ID, type Feature } from './feature';
import { callHierarchy } from './features/call-hierarchy';
import { completion } from './features/completion';
import { definition } from './features/definition';
import { findInstruction } from './features/find-instruction';
import { folding } from './features/folding';
import { formatting } from './features/formatting';
import { hover } from './features/hover';
import { includes } from './features/includes';
import { inlayHints } from './features/inlay-hints';
import { outline } from './features/outline';
import { quickFixes } from './features/quick-fixes';
import { referenceCounts } from './features/reference-counts';
import { references } from './features/references';
import { rename } from './features/rename';
import { selectionTime } from './features/selection-time';
import { semanticTokens } from './features/semantic-tokens';
import { signatureHelp } from './features/signature-help';
import { tests } from './features/tests';
import { Workspace } from './workspace';

const FEATURES: Feature[] = [
  quickFixes,
  completion,
  findInstruction,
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
  inlayHints,
  referenceCounts,
  selectionTime,
  tests,
];

export const assembly: Language = {
  id: ASSEMBLY_ID,
  endings: ['.mcasm'],
  reread: parseFile,
  start(context, on) {
    const workspace = Workspace.of(context.sources);
    return {
      capabilities: FEATURES.map((feature) => feature({ ...context, on, workspace })),
      diagnosticsOf: (paths) =>
        diagnosticsOf(new Set(paths.flatMap((file) => workspace.analysesOf(file))), context),
    };
  },
};
