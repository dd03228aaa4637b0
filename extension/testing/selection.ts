// Which tests a request means, by source.
import type * as vscode from 'vscode';
import { itemsIn, type TestTree } from './test-tree';

export interface Batch {
  readonly source: vscode.TestItem;
  readonly tests: readonly vscode.TestItem[];
}

/** Looks at the sources again first, since a run often follows an edit at once. */
export async function batchesOf(
  { include, exclude = [] }: vscode.TestRunRequest,
  tree: TestTree,
): Promise<Batch[]> {
  await tree.refresh(include?.map((item) => (item.parent ?? item).id));
  const isAmong = (items: readonly vscode.TestItem[], item: vscode.TestItem) =>
    items.some(
      ({ id, parent }) => (id === item.id && parent?.id === item.parent?.id) || id === item.parent?.id,
    );
  const isChosen = (item: vscode.TestItem) => (!include || isAmong(include, item)) && !isAmong(exclude, item);
  return itemsIn(tree.controller.items)
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .map((source) => ({ source, tests: itemsIn(source.children).filter(isChosen) }))
    .filter(({ tests }) => tests.length > 0);
}
