// Something that the user should read whole, where there is no stop in a source to show it at.
import { Event, OutputEvent } from '@vscode/debugadapter';
import type { Statement } from '../core/debug-info/debug-info';
import { NOTICE_EVENT, type NoticeBody } from './custom-messages';
import type { LaunchSettings } from './launch-arguments';

export interface Notice extends Pick<NoticeBody, 'text' | 'devices'> {
  readonly line?: Statement;
}

/** "file:line: text" */
export const placedText = (text: string, line: Statement | undefined): string =>
  line ? `${line.source.path}:${line.line + 1}: ${text}` : text;

/** VS Code clips important output to one line of a toast, so our extension shows the notice itself. */
export function noticeEvent({ inWorkbench }: LaunchSettings, { text, line, devices }: Notice): Event {
  if (inWorkbench) {
    const body: NoticeBody = { text, devices, place: line && { path: line.source.path, line: line.line } };
    return new Event(NOTICE_EVENT, body);
  }
  const remedy = devices ? ' Add it to "attach" in the launch settings or in modcomp.json.' : '';
  return new OutputEvent(`${placedText(text + remedy, line)}\n`, 'important');
}
