// The arguments of the call, the subscripts of the array, or the parts of the statement around the cursor.
import { type SignatureHelp, SignatureHelpRequest } from 'vscode-languageserver';
import { usageOf } from '../descriptions';
import type { Feature } from '../feature';
import { libraryUsageOf, type Usage, usageText } from '../library';
import { codeOf, formStarting } from '../statement-forms';
import { actionIn, openListsIn, type Typing, typingAt } from '../typing';
import type { Cursor } from '../workspace';

interface Signature {
  readonly label: string;
  readonly summary?: string;
  /** Where in the label the parameters begin. */
  readonly from: number;
  readonly parameters: readonly { readonly name: string; readonly meaning?: string }[];
  readonly active: number;
}

function usageNamed(name: string, { unit, analysis }: Cursor): Usage | undefined {
  const symbol = unit?.checked.symbols.get(name);
  const own =
    usageOf({ kind: 'variable', name, symbol }, analysis) ?? usageOf({ kind: 'routine', name }, analysis);
  return own ?? (symbol?.isDummy || analysis.program.routines.has(name) ? undefined : libraryUsageOf(name));
}

function callAround({ statement, before }: Typing, cursor: Cursor): Signature | undefined {
  for (const { at, commas } of openListsIn(before).reverse()) {
    // Without the parser's word, the name is all the letters before the parenthesis.
    const { term } = statement.text.words.find(({ to }) => to === at) ?? {};
    const name =
      term && 'text' in term ? term.text : /[A-Z][\w$]*$/.exec(before.slice(Math.max(at - 80, 0), at))?.[0];
    const usage = name === undefined ? undefined : usageNamed(name, cursor);
    if (!usage) continue;
    const active = usage.repeats ? Math.min(commas, usage.parameters.length - 1) : commas;
    return { ...usage, label: usageText(usage), from: usage.head.length, active };
  }
  return undefined;
}

function statementAround({ before }: Typing): Signature | undefined {
  const code = actionIn(before);
  const form = formStarting(code);
  if (!form || form.parameters.length === 0) return undefined;
  const rest = code.slice(codeOf(form).length);
  // The parameters of a DO are counted as if they stood in parentheses.
  const list =
    form.keyword === 'DO' ? /^\d/.test(rest) && `(${rest.replace(/^\d+,?/, '')}` : rest.replace(/^\d+/, '');
  const [open] = list ? openListsIn(list) : [];
  if (open?.at !== 0) return undefined;
  const keyed = form.parameters.findIndex(
    (name) => name.endsWith('=n') && new RegExp(`,${name.slice(0, -1)}\\d*$`).test(rest),
  );
  const parameters = form.parameters.map((name) => ({ name }));
  return {
    label: form.syntax,
    summary: form.summary,
    from: form.keyword.length,
    parameters,
    active: keyed < 0 ? open.commas : keyed,
  };
}

function helpFor(
  { label, summary, from, parameters, active }: Signature,
  takesOffsets: boolean,
): SignatureHelp {
  let end = from;
  const placed = parameters.map(({ name, meaning }) => {
    const start = label.indexOf(name, end);
    end = start + name.length;
    return { label: takesOffsets ? ([start, end] as [number, number]) : name, documentation: meaning };
  });
  return {
    signatures: [{ label, documentation: summary, parameters: placed }],
    activeSignature: 0,
    activeParameter: active,
  };
}

export const signatureHelp: Feature = ({ on, workspace, client }) => {
  const { parameterInformation } = client.textDocument?.signatureHelp?.signatureInformation ?? {};
  on(SignatureHelpRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    const typing = cursor && typingAt(cursor);
    const signature = typing && (callAround(typing, cursor) ?? statementAround(typing));
    return signature && helpFor(signature, parameterInformation?.labelOffsetSupport === true);
  });
  return { signatureHelpProvider: { triggerCharacters: ['(', ','] } };
};
