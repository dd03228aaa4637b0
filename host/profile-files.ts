// A profile as a .cpuprofile, which is the DevTools protocol's Profiler.Profile, and as tables of text.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { durationText } from '../core/isa/numbers';
import { type Branch, type Profile, shareText } from '../core/profile/report';
import { plainText } from '../core/testing/text-pattern';

const microseconds = (nanoseconds: number): number => Math.round(nanoseconds / 1000);

/**
 * The samples are totals, and not in order of time. Each node is sampled at its start and at its end, because
 * readers differ on whether a sample stands for the time before it or after it.
 */
export function cpuProfileOf({ levels }: Profile): string {
  const nodes: object[] = [];
  const samples: number[] = [];
  const timeDeltas: number[] = [];
  const scripts = new Map<string | undefined, number>([[undefined, 0]]);
  let now = 0;
  const add = ({ name, file, line, self, children, lineTimes }: Omit<Branch, 'total' | 'calls'>): number => {
    if (!scripts.has(file)) scripts.set(file, scripts.size);
    const callFrame = {
      functionName: name,
      scriptId: `${scripts.get(file) ?? 0}`,
      url: file === undefined ? '' : pathToFileURL(file).href,
      lineNumber: (line ?? 0) - 1,
      columnNumber: file === undefined ? -1 : 0,
    };
    const positionTicks = Object.entries(lineTimes).map(([at, time]) => ({
      line: Number(at),
      ticks: microseconds(time),
    }));
    const node = {
      id: nodes.length + 1,
      callFrame,
      hitCount: microseconds(self),
      positionTicks,
      children: [] as number[],
    };
    nodes.push(node);
    if (self > 0) {
      samples.push(node.id, node.id);
      timeDeltas.push(0, microseconds(now + self) - microseconds(now));
      now += self;
    }
    node.children = children.map(add);
    return node.id;
  };
  add({ name: '(root)', self: 0, children: [...levels], lineTimes: {} });
  return `${JSON.stringify({ nodes, startTime: 0, endTime: microseconds(now), samples, timeDeltas })}\n`;
}

/** All columns but the last are set flush right. */
function table(rows: readonly (readonly (string | number)[])[]): string {
  const widths =
    rows[0]?.map((_, column) =>
      rows.reduce((most, row) => Math.max(most, `${row[column] ?? ''}`.length), 0),
    ) ?? [];
  const cell = (value: string | number, column: number) =>
    column < widths.length - 1 ? `${value}`.padStart(widths[column] ?? 0) : value;
  return rows.map((row) => `${row.map(cell).join('  ')}\n`).join('');
}

export function profileText(profile: Profile): string {
  const time = (nanoseconds: number) => [durationText(nanoseconds), shareText(nanoseconds, profile)];
  return [
    `${durationText(profile.nanoseconds)} of simulated time\n`,
    table([
      ['Time', 'Share', 'Entries', 'Level'],
      ...profile.levels.map(({ total, calls, name }) => [...time(total), calls, name]),
    ]),
    table([
      ['Own time', 'Share', 'With calls', 'Share', 'Calls', 'Routine'],
      ...profile.routines.map(({ self, total, calls, name }) => [...time(self), ...time(total), calls, name]),
    ]),
    table([
      ['Time', 'Share', 'Count', 'Line'],
      ...profile.lines.map(({ nanoseconds, count, file, line, isCall }) => [
        ...time(nanoseconds),
        count,
        `${plainText(path.relative('.', file))}:${line}${isCall ? ' (macro call)' : ''}`,
      ]),
    ]),
  ].join('\n');
}
