// An ESLint rule. It reads a file's whole text, so that identifiers, strings and comments all count.
const TOOLKIT =
  /^(gtk|gdk|qt|chromium|chrome|electron|firefox|gecko|webkit|libreoffice|wpf|winforms|winui|accesskit|wxwidgets)(?![a-z])/i;
/** A word, or a part of an identifier such as `isGtkMenu`. */
const WORD = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g;

export const noToolkitNames = {
  create: (context) => ({
    Program() {
      const { sourceCode } = context;
      const words = [...sourceCode.text.matchAll(WORD)];
      for (const [i, { 0: word, index }] of words.entries()) {
        // A name such as LibreOffice is two words.
        const next = words[i + 1]?.index === index + word.length ? words[i + 1][0] : '';
        if (TOOLKIT.test(word) || TOOLKIT.test(word + next))
          context.report({
            loc: sourceCode.getLocFromIndex(index),
            message: 'Only src/desktop/ names a toolkit or a browser. Use a trait, or say what some programs do.',
          });
      }
    },
  }),
};
