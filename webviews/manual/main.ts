// The manual: one page at a time, with its links, a way back, and the table of contents.
import type { FromManual, ManualPage } from '../../extension/help/manual-messages';
import './manual.css';

const vscode = acquireVsCodeApi();
const bar = document.createElement('nav');
const article = document.createElement('main');
/** The places that the reader has left, the latest last. */
const visited: { html: string; top: number }[] = [];

function send(message: FromManual): void {
  vscode.postMessage(message);
}

function button(textContent: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(document.createElement('button'), { textContent, onclick });
}

const back = button('Back', () => {
  const place = visited.pop();
  if (place)
    void display(place.html, () => {
      scrollTo(0, place.top);
    });
});

/** The HTML comes from the pages that ship with the extension, and no script in it can run. */
async function display(html: string, scroll: () => void): Promise<void> {
  article.innerHTML = html;
  back.disabled = visited.length === 0;
  // Lets the keyboard scroll a wide listing or table.
  for (const block of article.querySelectorAll<HTMLElement>('pre, table')) block.tabIndex = 0;
  scroll();
  // Pictures move the text as they load.
  await Promise.allSettled(Array.from(article.querySelectorAll('img'), (picture) => picture.decode()));
  scroll();
}

function visit({ html, section }: ManualPage): void {
  if (article.hasChildNodes()) visited.push({ html: article.innerHTML, top: scrollY });
  void display(html, () => {
    const heading = document.getElementById(section);
    // Not scrollIntoView, which would move the workbench around the webview too.
    scrollTo(0, heading ? heading.offsetTop - bar.offsetHeight : 0);
  });
}

article.addEventListener('click', (event) => {
  const target = event.target instanceof Element && event.target.closest('a')?.getAttribute('href');
  // VS Code itself opens a link that has a scheme.
  if (!target || /^\w+:/.test(target)) return;
  event.preventDefault();
  event.stopPropagation();
  if (target.startsWith('#')) visit({ html: article.innerHTML, section: target.slice(1) });
  else send({ kind: 'open', page: target });
});

addEventListener('message', ({ data }: MessageEvent<ManualPage>) => {
  visit(data);
});

bar.append(
  back,
  button('Contents', () => {
    send({ kind: 'open', page: '' });
  }),
);
document.body.append(bar, article);
send({ kind: 'ready' });
