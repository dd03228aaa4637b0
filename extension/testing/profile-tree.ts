// The profile as a tree: the waiting, and then the work by interrupt level and chain of calls, by routine, and by line.
import path from 'node:path';
import * as vscode from 'vscode';
import { durationText } from '../../core/isa/numbers';
import {
  type Branch,
  byWork,
  type LineTime,
  type Profile,
  type Routine,
  shareText,
  type Wait,
  waitingOf,
} from '../../core/analysis/profile/report';
import { briefDuration, countText } from './labels';

const MOST_LINES = 100;

interface Row {
  /** Tells it from its siblings, so that it stays open while the figures change. */
  readonly key: string;
  readonly label: string;
  readonly icon?: string;
  readonly description?: string;
  readonly tooltip?: string;
  readonly place?: { readonly file?: string; readonly line?: number };
  readonly isOpen?: boolean;
  readonly children?: () => Row[];
}

const timeText = (part: number, whole: number) => `${shareText(part, whole)} · ${briefDuration(part)}`;

function routineRow(routine: Routine, work: number, profile: Profile, [one, many] = ['call', 'calls']): Row {
  const { name, file, line, selfWork, totalWork, total, calls } = routine;
  const count = calls > 0 ? ` · ${countText(calls, profile)} ${calls === 1 ? one : many}` : '';
  return {
    key: `${name} ${line ?? 0} ${file ?? ''}`,
    label: name,
    icon: 'symbol-function',
    description: timeText(work, profile.work) + count,
    tooltip: [
      name + count,
      `Own work: ${durationText(selfWork)}`,
      `Work with its calls: ${durationText(totalWork)}`,
      `Waiting with its calls: ${durationText(total - totalWork)}`,
    ].join('\n'),
    place: routine,
  };
}

function branchRows(branches: readonly Branch[], profile: Profile, areLevels = false): Row[] {
  return byWork(branches, ({ totalWork }) => totalWork).map((branch) => {
    const { children, totalWork, calls } = branch;
    const hasRows = children.some((child) => child.totalWork > 0);
    return {
      ...(areLevels
        ? {
            ...routineRow(branch, totalWork, profile, ['entry', 'entries']),
            icon: calls > 0 ? 'zap' : 'circle-outline',
            tooltip: undefined,
          }
        : routineRow(branch, totalWork, profile)),
      children: hasRows ? () => branchRows(children, profile) : undefined,
    };
  });
}

function lineRow(entry: LineTime, profile: Profile): Row {
  const { file, line, work, count, isCall } = entry;
  return {
    key: `${line} ${file}`,
    label: `${path.basename(file)}:${line}`,
    icon: 'list-flat',
    description: `${timeText(work, profile.work)} · ${countText(count, profile)}×${isCall ? ' · macro call' : ''}`,
    place: entry,
  };
}

function waitRow(wait: Wait, whole: number): Row {
  const { name, awaited, nanoseconds } = wait;
  return {
    key: `${name} ${wait.line ?? 0}`,
    label: name,
    icon: 'watch',
    description: `${briefDuration(nanoseconds)}${awaited === undefined ? '' : ` for ${awaited}`}`,
    tooltip: `${name}${awaited === undefined ? '' : ` waits for ${awaited}`}\n${timeText(nanoseconds, whole)}`,
    place: wait,
  };
}

function topRows(profile: Profile): Row[] {
  const { levels, routines, waits, work } = profile;
  const waiting = waitingOf(profile);
  const whole = work + waiting;
  const lines = byWork(profile.lines, (each) => each.work);
  const group = (label: string, description: string, children: () => Row[], isOpen = true) => ({
    key: label,
    label,
    description,
    children,
    isOpen,
  });
  const ofRun = (part: number) => `${briefDuration(part)} · ${shareText(part, whole)} of the run`;
  return [
    ...(waits.length > 0
      ? [group('Waiting', ofRun(waiting), () => waits.map((each) => waitRow(each, whole)))]
      : []),
    group('Work', ofRun(work), () => branchRows(levels, profile, true)),
    group('Routines', 'by their own work', () =>
      byWork(routines, ({ selfWork }) => selfWork).map((each) => routineRow(each, each.selfWork, profile)),
    ),
    group(
      'Lines',
      lines.length > MOST_LINES ? `the ${MOST_LINES} with the most work` : 'by their work',
      () => lines.slice(0, MOST_LINES).map((each) => lineRow(each, profile)),
      false,
    ),
  ];
}

export class ProfileTree implements vscode.TreeDataProvider<Row> {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private profile?: Profile;

  show(profile: Profile | undefined): void {
    this.profile = profile;
    this.changed.fire(undefined);
  }

  getChildren(parent?: Row): Row[] {
    const rows = parent ? parent.children?.() : this.profile && topRows(this.profile);
    const seen = new Map<string, number>();
    // Both processors may run a routine of one name and place.
    return (rows ?? []).map((row) => {
      const repeats = seen.get(row.key) ?? 0;
      seen.set(row.key, repeats + 1);
      return { ...row, key: `${parent?.key ?? ''}/${row.key}/${repeats}` };
    });
  }

  getTreeItem({
    key,
    label,
    icon,
    description,
    tooltip,
    place = {},
    isOpen,
    children,
  }: Row): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const { file, line = 1 } = place;
    const selection = new vscode.Range(line - 1, 0, line - 1, 0);
    const item = new vscode.TreeItem(label, !children ? None : isOpen ? Expanded : Collapsed);
    return Object.assign(item, {
      id: key,
      description,
      tooltip: tooltip ?? `${label} · ${description ?? ''}`,
      iconPath: icon && new vscode.ThemeIcon(icon),
      command:
        file === undefined
          ? undefined
          : {
              title: 'Go to Source',
              command: 'vscode.open',
              arguments: [vscode.Uri.file(file), { selection }],
            },
    });
  }
}
