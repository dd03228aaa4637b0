// Something that the user should read whole, where there is no stop in a source to show it at.
import { Event, OutputEvent } from '@vscode/debugadapter';
import type { AssembledLine } from '../core/assembler/program';
import { placedText } from '../host/run-end';
import { NOTICE_EVENT, type NoticeBody } from './custom-messages';
import type { LaunchSettings } from './launch-arguments';

export interface Notice extends Pick<NoticeBody, 'text' | 'devices'> {
  readonly line?: AssembledLine;
}

/** VS Code clips important output to one line of a toast, so our extension shows the notice itself. */
export function noticeEvent({ inWorkbench }: LaunchSettings, { text, line, devices }: Notice): Event {
  if (inWorkbench) {
    const body: NoticeBody = { text, devices, place: line && { path: line.file, line: line.statement.line } };
    return new Event(NOTICE_EVENT, body);
  }
  const remedy = devices ? ' Add it to "attach" in the launch settings or in modcomp.json.' : '';
  return new OutputEvent(`${placedText(text + remedy, line)}\n`, 'important');
}
