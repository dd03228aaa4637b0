// What passes between the extension and the manual's webview.

/** The webview has loaded, or a link to a page such as `primer.md#idioms` was clicked in it. */
export type FromManual = { readonly kind: 'ready' } | { readonly kind: 'open'; readonly page: string };

export interface ManualPage {
  readonly html: string;
  /** The id of the heading to scroll to, or empty for the top. */
  readonly section: string;
}
