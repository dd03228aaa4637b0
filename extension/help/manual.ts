// MODCOMP: Open Manual. It shows the pages of docs/ in VS Code's Markdown preview.
import * as vscode from 'vscode';
import { plain } from '../plain-text';

/** Ignores case, because packaging renames README.md to readme.md. */
async function findPage(folder: vscode.Uri, name: string, section: string): Promise<vscode.Uri | undefined> {
  const entries = await vscode.workspace.fs.readDirectory(folder);
  const [file] = entries.find(([each]) => each.toLowerCase() === `${name.toLowerCase()}.md`) ?? [];
  return file === undefined ? undefined : vscode.Uri.joinPath(folder, file).with({ fragment: section });
}

function locate(root: vscode.Uri, page: string): Promise<vscode.Uri | undefined> {
  if (page === '') return findPage(root, 'readme', 'manual');
  const [name = '', section = ''] = page.split('#');
  return findPage(vscode.Uri.joinPath(root, 'docs'), name.replace(/\.md$/, ''), section);
}

function isPreview({ input }: vscode.Tab): boolean {
  // The workbench puts a prefix on the type.
  return input instanceof vscode.TabInputWebview && input.viewType.endsWith('markdown.preview');
}

/** Opens beside the first editor group, so that the source stays in sight and one tab serves every page. */
async function preview(page: vscode.Uri): Promise<void> {
  const first = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn === vscode.ViewColumn.One);
  const isFree = !first?.activeTab || isPreview(first.activeTab);
  await vscode.commands.executeCommand('workbench.action.focusFirstEditorGroup');
  await vscode.commands.executeCommand(isFree ? 'markdown.showPreview' : 'markdown.showPreviewToSide', page);
}

/** `page` is a name such as `primer` or `primer#interrupts`. Without one, it opens the table of contents. */
export async function openManual(root: vscode.Uri, page = ''): Promise<void> {
  const found = await locate(root, page);
  if (!found) void vscode.window.showErrorMessage(plain(`The MODCOMP manual has no page "${page}".`));
  else if (!vscode.extensions.getExtension('vscode.markdown-language-features'))
    // The preview is a built-in extension, which can be disabled.
    await vscode.window.showTextDocument(found.with({ fragment: '' }));
  else await preview(found);
}
