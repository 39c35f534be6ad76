// Keeps text from the checked program from being obeyed by a terminal or a log viewer.

/** Control characters, line separators, and the marks that reorder the text around them. */
const unprintable = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** `text` on one line, with each character that could act on the reader's screen written as its escape. */
export function printable(text: string): string {
  return text.replace(unprintable, (character) => (character === "\n" ? "\\n" : escape(character)));
}

/** JSON that is safe to print. `JSON.stringify` escapes only the ASCII controls, and its line breaks are its own. */
export function printableJson(value: unknown, indent = 2): string {
  const json = JSON.stringify(value, undefined, indent);
  return `${json.replace(unprintable, (character) => (character === "\n" ? character : escape(character)))}\n`;
}
