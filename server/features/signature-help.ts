import type { ParameterInformation } from 'vscode-languageserver';
import type { Signature, Slot } from '../../core/isa/slots';
import type { Feature } from '../feature';
import { typingAt } from '../place';

function parametersOf({ syntax, mnemonic }: Signature, slots: Slot[]): ParameterInformation[] {
  let end = syntax.indexOf(mnemonic) + mnemonic.length;
  return slots.map(({ letter, name, takes, optional }) => {
    const start = syntax.indexOf(letter, end);
    end = start + letter.length;
    return { label: [start, end], documentation: `${name}${optional ? ', optional' : ''}: ${takes}` };
  });
}

export const signatureHelp: Feature = ({ connection, workspace }) => {
  connection.onSignatureHelp((params) => {
    const place = typingAt(params, workspace)?.place;
    if (place?.kind !== 'argument') return null;
    const { signature } = place;
    const slots = [...signature.fields, ...signature.operands];
    return {
      signatures: [
        {
          label: signature.syntax,
          documentation: signature.name,
          parameters: parametersOf(signature, slots),
        },
      ],
      activeSignature: 0,
      activeParameter: slots.findLastIndex((slot) => place.slots.includes(slot)),
    };
  });
  return { signatureHelpProvider: { triggerCharacters: [',', ' '] } };
};
