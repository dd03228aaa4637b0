// Values beside the source while the machine is stopped. The adapter chooses them, since it knows what each line assembled to.
import * as vscode from 'vscode';
import {
  INLINE_VALUES_REQUEST,
  type InlineValue,
  type InlineValuesArguments,
} from '../debugger/custom-messages';
import { MODCOMP } from './identifiers';

/** Lines on either side of the current one. */
const REACH = 300;

export function registerInlineValues(): vscode.Disposable {
  return vscode.languages.registerInlineValuesProvider(MODCOMP, {
    async provideInlineValues(document, _, { frameId, stoppedLocation }) {
      const session = vscode.debug.activeDebugSession;
      // After an edit, the lines are no longer those that were assembled.
      if (session?.type !== MODCOMP || document.isDirty) return [];
      // The editor does not ask again when it scrolls.
      const view: InlineValuesArguments = {
        frameId,
        path: document.uri.fsPath,
        first: stoppedLocation.start.line - REACH,
        last: Math.min(stoppedLocation.start.line + REACH, document.lineCount - 1),
        current: stoppedLocation.start.line,
      };
      const { values } = (await session.customRequest(INLINE_VALUES_REQUEST, view)) as {
        values: InlineValue[];
      };
      return values.map(({ line, text }) => new vscode.InlineValueText(document.lineAt(line).range, text));
    },
  });
}
