// What the manifest declares for FORTRAN.
import { LAST_COLUMN } from '../../core/fortran/diagnostics';
import { TEXT_COLUMNS } from '../../core/fortran/syntax/cards';
import {
  COMPILED,
  COMPILED_ENDING,
  CONTINUE_LINE,
  RENUMBER,
  SHOW_ASSEMBLY,
  TOGGLE_COMMENT,
} from '../../extension/fortran/catalogue';
import { FORTRAN, MODCOMP, START_FROM_VIEW } from '../../extension/identifiers';

const IN_FORTRAN = `resourceLangId == ${FORTRAN}`;
const TYPING = `editorTextFocus && !editorReadonly && editorLangId == ${FORTRAN}`;
const IDLE_IN_ASSEMBLY = `debugState == inactive && resourceScheme == ${COMPILED}`;
const LAUNCHES = ['modcomp.debug', 'modcomp.run'];
const ICON = { light: './media/source.svg', dark: './media/source.svg' };
/** Those of the statement number and the continuation mark. */
const MARGIN_COLUMNS = LAST_COLUMN - TEXT_COLUMNS;

const COMMANDS = [
  { command: SHOW_ASSEMBLY, title: 'Show Assembly', icon: '$(file-binary)' },
  { command: CONTINUE_LINE, title: 'Continue Line' },
  { command: RENUMBER, title: 'Renumber Statements' },
  { command: TOGGLE_COMMENT, title: 'Toggle Comment Card' },
];

export const FORTRAN_EDITING = {
  languages: [
    {
      id: FORTRAN,
      aliases: ['MODCOMP FORTRAN'],
      // Other extensions own the usual endings.
      extensions: ['.mcfor'],
      configuration: './syntaxes/fortran-configuration.json',
      icon: ICON,
    },
    {
      id: COMPILED,
      aliases: ['MODCOMP Compiled Assembly'],
      filenamePatterns: [`*${COMPILED_ENDING}`],
      icon: ICON,
    },
  ],
  grammars: [
    {
      language: FORTRAN,
      scopeName: 'source.modcomp-fortran',
      path: './syntaxes/fortran.tmLanguage.json',
      embeddedLanguages: { 'meta.embedded.block.modcomp': MODCOMP },
    },
    { language: COMPILED, scopeName: 'source.modcomp-compiled', path: './syntaxes/compiled.tmLanguage.json' },
  ],
  // The server gives a format's fields the standard type `regexp`, whose usual colour is hard to read.
  semanticTokenScopes: [{ language: FORTRAN, scopes: { regexp: ['support.type.descriptor'] } }],
  configurationDefaults: {
    [`[${FORTRAN}]`]: {
      'editor.rulers': [MARGIN_COLUMNS, LAST_COLUMN],
      // The editor's own Tab then goes to column 7, and a card in the tab format is shown as it is read.
      'editor.tabSize': MARGIN_COLUMNS,
      'editor.insertSpaces': true,
      'editor.detectIndentation': false,
      // A new card starts in column 1, where its number or its C would go.
      'editor.autoIndent': 'none',
      // A statement often ends in a name that begins another, so only Tab accepts a suggestion.
      'editor.acceptSuggestionOnEnter': 'off',
      'editor.wordBasedSuggestions': 'off',
      // An apostrophe or a parenthesis in Hollerith text has no partner, and an extra one would spoil the count.
      'editor.autoClosingBrackets': 'never',
      'editor.autoClosingQuotes': 'never',
      'editor.minimap.enabled': false,
      'editor.guides.indentation': false,
      'editor.wordSeparators': '`~!@#%^&*()-=+[{]}\\|;:\'",.<>/?',
    },
    [`[${COMPILED}]`]: {
      'editor.minimap.enabled': false,
      'editor.guides.indentation': false,
      'editor.stickyScroll.enabled': false,
      'editor.inlayHints.maximumLength': 0,
    },
  },
  commands: COMMANDS.map((each) => ({ ...each, category: 'MODCOMP' })),
  keybindings: [
    { command: CONTINUE_LINE, key: 'shift+enter', when: `${TYPING} && !suggestWidgetVisible` },
    { command: TOGGLE_COMMENT, key: 'ctrl+/', mac: 'cmd+/', when: TYPING },
    { command: START_FROM_VIEW, key: 'f5', when: IDLE_IN_ASSEMBLY },
    { command: START_FROM_VIEW, key: 'ctrl+f5', args: true, when: IDLE_IN_ASSEMBLY },
  ],
  breakpoints: [{ language: FORTRAN }],
  menus: {
    'editor/title/run': LAUNCHES.map((command, place) => ({
      command,
      when: IN_FORTRAN,
      group: `navigation@${place + 1}`,
    })),
    'editor/title': [{ command: SHOW_ASSEMBLY, when: IN_FORTRAN, group: 'navigation' }],
    'editor/context': [CONTINUE_LINE, RENUMBER, SHOW_ASSEMBLY].map((command) => ({
      command,
      when: IN_FORTRAN,
      group: '1_modification',
    })),
    commandPalette: [...LAUNCHES, ...COMMANDS.map(({ command }) => command)].map((command) => ({
      command,
      when: IN_FORTRAN,
    })),
  },
};
