import type { ServerCapabilities } from 'vscode-languageserver';
import type { ServerContext } from '../language';
import type { OnRequest } from '../router';
import type { Builder } from './building/builder';
import type { Workspace } from './workspace';

export interface FeatureContext extends ServerContext {
  readonly on: OnRequest;
  readonly workspace: Workspace;
  readonly builder: Builder;
}

/** Registers its handlers and returns the capabilities that they serve. */
export type Feature = (context: FeatureContext) => ServerCapabilities;
