// Recovers the text of a source that was saved in Latin-1. The compiler reads each such letter as U+FFFD, which
// breaks names, and would make one constructor of the tags "é" and "è".

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import type { SourceFile } from "typescript/ast";

/** In a string of one character for each byte: the shape of one letter of UTF-8. */
const multibyte = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const utf16Mark = /^(?:\xff\xfe|\xfe\xff)/;

/** The text of the file with each byte that is not UTF-8 read as Latin-1, if it has any. */
export function recoverText({ fileName, text }: SourceFile): string | undefined {
  if (!text.includes("\ufffd")) return undefined;
  const bytes = readFileSync(fileName);
  const latin1 = bytes.toString("latin1");
  if (isUtf8(bytes) || utf16Mark.test(latin1)) return undefined;
  return latin1.replace(multibyte, (letter) => Buffer.from(letter, "latin1").toString("utf8"));
}
