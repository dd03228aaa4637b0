import { type ParameterInformation, SignatureHelpRequest } from 'vscode-languageserver';
import type { Signature, Slot } from '../../../core/isa/slots';
import type { Feature } from '../feature';
import { typingAt } from '../place';

function parametersOf(
  { syntax, mnemonic }: Signature,
  slots: Slot[],
  takesOffsets: boolean,
): ParameterInformation[] {
  let end = syntax.indexOf(mnemonic) + mnemonic.length;
  return slots.map(({ letter, name, takes, optional }) => {
    const start = syntax.indexOf(letter, end);
    end = start + letter.length;
    return {
      label: takesOffsets ? [start, end] : letter,
      documentation: `${name}${optional ? ', optional' : ''}: ${takes}`,
    };
  });
}

export const signatureHelp: Feature = ({ on, workspace, client }) => {
  const { parameterInformation } = client.textDocument?.signatureHelp?.signatureInformation ?? {};
  on(SignatureHelpRequest.type, (params) => {
    const place = typingAt(params, workspace)?.place;
    if (place?.kind !== 'argument') return null;
    const { signature } = place;
    const slots = [...signature.fields, ...signature.operands];
    return {
      signatures: [
        {
          label: signature.syntax,
          documentation: signature.name,
          parameters: parametersOf(signature, slots, parameterInformation?.labelOffsetSupport === true),
        },
      ],
      activeSignature: 0,
      activeParameter: slots.findLastIndex((slot) => place.slots.includes(slot)),
    };
  });
  return { signatureHelpProvider: { triggerCharacters: [',', ' '] } };
};
