// What the manifest declares for editing.
import { WARNING_SWITCHES } from '../schemas';

const HINTS = {
  address: "Show each line's address.",
  words: "Show each line's words.",
  time: "Show each line's time.",
};

const EDITOR_SETTINGS = Object.fromEntries([
  ...Object.entries(HINTS).map(
    ([name, description]) =>
      [`modcomp.inlayHints.${name}`, { type: 'boolean', default: false, description }] as const,
  ),
  ...Object.entries(WARNING_SWITCHES).map(([name, schema]) => [`modcomp.warnings.${name}`, schema] as const),
]);

export const EDITING = {
  languages: [
    {
      id: 'modcomp',
      aliases: ['MODCOMP Assembly'],
      extensions: ['.mcasm'],
      configuration: './syntaxes/language-configuration.json',
      icon: { light: './media/source.svg', dark: './media/source.svg' },
    },
    {
      id: 'jsonc',
      filenames: ['modcomp.json'],
    },
  ],
  grammars: [
    {
      language: 'modcomp',
      scopeName: 'source.modcomp',
      path: './syntaxes/modcomp.tmLanguage.json',
    },
  ],
  snippets: [
    {
      language: 'modcomp',
      path: './syntaxes/snippets.json',
    },
  ],
  configurationDefaults: {
    '[modcomp]': {
      'editor.tabSize': 8,
      'editor.detectIndentation': false,
      'editor.wordBasedSuggestions': 'off',
      // Enter and Tab both end a word in assembly, so they accept only a suggestion that the user has selected.
      'editor.suggest.selectionMode': 'never',
      'editor.acceptSuggestionOnEnter': 'smart',
      // Labels and "*" comments start in column 1, which an automatic indent would move them out of.
      'editor.autoIndent': 'none',
      // A comment needs no mark, so the editor cannot always tell where a quote or a bracket is only text.
      'editor.autoClosingBrackets': 'never',
      'editor.autoClosingQuotes': 'never',
      'editor.autoSurround': 'never',
      // Beside a view, the debugger's values need the room.
      'editor.minimap.enabled': false,
      'editor.codeLens': false,
      'editor.guides.indentation': false,
      'editor.inlayHints.maximumLength': 0,
      'editor.stickyScroll.enabled': false,
      'editor.wordSeparators': '`~!%^&*()-=+[{]}\\|;:\'",.<>/?',
    },
  },
  jsonValidation: [
    {
      fileMatch: 'modcomp.json',
      url: './syntaxes/project.schema.json',
    },
  ],
  configuration: { title: 'MODCOMP III', properties: EDITOR_SETTINGS },
  commands: [
    {
      command: 'modcomp.toggleInlayHints',
      title: 'Toggle Address, Words and Time Hints',
      category: 'MODCOMP',
    },
    { command: 'modcomp.findInstruction', title: 'Find Instruction', category: 'MODCOMP' },
  ],
  menus: {
    commandPalette: [
      {
        command: 'modcomp.toggleInlayHints',
        when: 'resourceLangId == modcomp',
      },
    ],
    'editor/context': [
      { command: 'modcomp.findInstruction', when: 'editorLangId == modcomp', group: '1_modification' },
    ],
  },
};
