// Finds a page of the manual among the extension's files, and renders it.
import * as vscode from 'vscode';
import type { ManualPage } from './manual-messages';

const CONTENTS_HEADING = '## Manual';

/** Ignores case, because packaging renames README.md to readme.md. */
async function readMarkdown(folder: vscode.Uri, name: string): Promise<string> {
  const entries = await vscode.workspace.fs.readDirectory(folder);
  const [file] = entries.find(([each]) => each.toLowerCase() === `${name.toLowerCase()}.md`) ?? [];
  if (file === undefined) throw new Error(`The MODCOMP manual has no page "${name}".`);
  return new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, file)));
}

/** The README ends with the table of contents. */
async function readContents(root: vscode.Uri): Promise<string> {
  const readme = await readMarkdown(root, 'readme');
  return readme.slice(readme.indexOf(CONTENTS_HEADING));
}

/** `page` is a name such as `primer`, `primer#idioms` or `docs/primer.md`, or empty for the table of contents. */
export async function renderPage(root: vscode.Uri, page: string): Promise<ManualPage> {
  const [file = '', section = ''] = page.split('#');
  const name = file.replace(/^docs\/|\.md$/g, '');
  const markdown = await (name ? readMarkdown(vscode.Uri.joinPath(root, 'docs'), name) : readContents(root));
  if (!vscode.extensions.getExtension('vscode.markdown-language-features'))
    throw new Error('To show the MODCOMP manual, enable the built-in extension Markdown Language Features.');
  return { html: await vscode.commands.executeCommand<string>('markdown.api.render', markdown), section };
}
