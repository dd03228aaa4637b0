import type { ServerCapabilities } from 'vscode-languageserver';
import type { ServerContext } from '../language';
import type { OnRequest } from '../router';
import type { Workspace } from './workspace';

export const ASSEMBLY_ID = 'modcomp';

export interface FeatureContext extends ServerContext {
  readonly on: OnRequest;
  readonly workspace: Workspace;
}

/** Registers its handlers and returns the capabilities that they serve. */
export type Feature = (context: FeatureContext) => ServerCapabilities;
