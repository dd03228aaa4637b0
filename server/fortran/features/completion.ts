// Offers what can follow the part of the statement that stands before the word being typed.
import {
  type CompletionItem,
  CompletionRequest,
  CompletionTriggerKind,
  InsertTextFormat,
} from 'vscode-languageserver';
import { LAST_COLUMN } from '../../../core/fortran/diagnostics';
import { completionItemFor } from '../../client-forms';
import { rangeOf } from '../../ranges';
import {
  blockItems,
  fieldItems,
  type Item,
  labelItems,
  operatorItems,
  routineItems,
  statementItems,
  variableItems,
} from '../completion-items';
import type { Feature } from '../feature';
import { isFormat } from '../lexemes';
import { actionIn, openListsIn, typingAt } from '../typing';
import type { Cursor } from '../workspace';

const FIRST_TEXT_COLUMN = 6;
const BEFORE_JUMP = /^(GOTO(\([\d,]*)?|GOTO\w+,?\([\d,]*|DO|ASSIGN|(\d+,)+)$|,(END|ERR)=$|[(,][&$]$/;
const BEFORE_FORMAT = /^(READ|PRINT|PUNCH|TYPE|ACCEPT)$/;
const BEFORE_NEW_NAME = /^(PROGRAM|SUBROUTINE|ENTRY|BLOCKDATA|IMPLICIT.*|INCLUDE|END|[A-Z*\d]*FUNCTION)$/;
/** A point that begins an operator, and not one that ends an operator or lies in a number. */
const OPERATOR_START = /(?<!\.[A-Z]+)\.[A-Z]*$/i;

interface Offer {
  /** The part of the line that an item replaces. */
  readonly typed: string;
  readonly items: readonly Item[];
  /** It is worth showing as soon as a comma, a point or a slash has been typed. */
  readonly isEager?: boolean;
}

function isAtFormat(code: string): boolean {
  const [list, inner] = openListsIn(code);
  const isSecond = list?.commas === 1 && !inner && code.endsWith(',');
  return (
    BEFORE_FORMAT.test(code) || (isSecond && /^(READ|WRITE|ENCODE|DECODE)$/.test(code.slice(0, list.at)))
  );
}

/** `before` is the statement's code as far as the word that is being typed. */
function offerAfter(before: string, typed: string, cursor: Cursor): Offer {
  const code = actionIn(before);
  const offer = (items: Item[], isEager = false) => ({ typed, items, isEager });
  if (BEFORE_JUMP.test(code) || (code === '' && before !== '' && /^\d/.test(typed)))
    return offer(labelItems('jump', cursor));
  if (isAtFormat(code)) return offer(labelItems('format', cursor), true);
  if (/^\d/.test(typed) || BEFORE_NEW_NAME.test(code)) return offer([]);
  if (code === '') return offer([...variableItems(cursor), ...statementItems(before !== '')]);
  if (code === 'CALL') return offer(routineItems('subroutine', cursor));
  if (/^COMMON([^/=]*\/[^/]*\/)*[^/=]*\/$/.test(code)) return offer(blockItems(cursor), true);
  if (code.startsWith('EXTERNAL'))
    return offer(
      [...routineItems('function', cursor), ...routineItems('subroutine', cursor)].map((item) => ({
        ...item,
        snippet: undefined,
      })),
    );
  return offer([...variableItems(cursor), ...routineItems('function', cursor)]);
}

function offerAt(cursor: Cursor): Offer | undefined {
  const { file, position, on } = cursor;
  const line = (file.lines[position.line] ?? '').slice(0, position.character);
  const word = /[\w$]*$/.exec(line.slice(-80))?.[0] ?? '';
  if (!on) return line.trim() === '' && line.length > 0 ? offerAfter('', '', cursor) : undefined;
  const typing = typingAt(cursor);
  if (!typing) return undefined;
  const { statement, before } = typing;
  if (isFormat(statement) && before.includes('('))
    return { typed: '', items: /\d*[A-Z]/i.test(word) ? [] : fieldItems() };
  const operator = OPERATOR_START.exec(line.slice(-80))?.[0];
  if (operator !== undefined)
    return { typed: operator, items: operatorItems(), isEager: !/\d\.$/.test(line) };
  return offerAfter(before.slice(0, before.length - word.length), word, cursor);
}

export const completion: Feature = ({ on, workspace, client }) => {
  const takesSnippets = client.textDocument?.completion?.completionItem?.snippetSupport === true;
  on(CompletionRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    const offer = cursor && offerAt(cursor);
    if (!offer || (params.context?.triggerKind === CompletionTriggerKind.TriggerCharacter && !offer.isEager))
      return null;
    const { line, character } = params.position;
    const text = cursor.file.lines[line] ?? '';
    const start = character - offer.typed.length;
    // A statement that is begun too early moves to column 7.
    const lead = /^[ \d]*$/.test(text.slice(0, start))
      ? ' '.repeat(Math.max(FIRST_TEXT_COLUMN - start, 0))
      : '';
    // Brackets and blanks are supplied only where nothing follows that they could come before.
    const mayExpand = takesSnippets && /^\s*([),!]|$)/.test(text.slice(character, LAST_COLUMN));
    const isLowerCase = /[a-z]/.test(offer.typed) && !/[A-Z]/.test(offer.typed);
    const items = new Map(offer.items.toReversed().map((item) => [item.label, item]));
    return Array.from(items.values(), ({ snippet, insertText, ...item }): CompletionItem => {
      const expansion = mayExpand ? snippet : undefined;
      const newText = lead + (expansion ?? insertText ?? item.label);
      return {
        ...completionItemFor(client, item),
        insertTextFormat: expansion === undefined ? InsertTextFormat.PlainText : InsertTextFormat.Snippet,
        textEdit: {
          range: rangeOf(line, { start, end: character }),
          newText: isLowerCase ? newText.toLowerCase() : newText,
        },
      };
    }).reverse();
  });
  return { completionProvider: { triggerCharacters: [',', '.', '/'] } };
};
