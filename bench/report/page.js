// Puts the results into docs/performance.md, between two markers. The rest of that page is written by hand.

import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem, type } from "node:os";
import { version as tscVersion } from "typescript";
import { linterReleases } from "../real/peers.js";
import { plot } from "./plot.js";
import { tables } from "./tables.js";

const docs = new URL("../../docs/", import.meta.url);
const resultsBlock = /(?<=<!-- results -->\n).*(?=<!-- end of results -->)/s;

/**
 * @param {import("../suites.js").Results} results
 * @param {string} command The one that measured them.
 */
export function writePage(results, command) {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const paragraphs = [
    `Measured by \`${command}\` on ${machine}, ${type()}, Node ${process.versions.node}.`,
    `Beside tsc ${tscVersion}, and the linters of ${linterReleases.map((release) => `\`${release}\``).join(", ")}.`,
  ];
  if (results.shapes.length > 0) {
    writeFileSync(new URL("performance.svg", docs), plot(results.shapes));
    paragraphs.push("![Analysis time over number of functions, for each shape](performance.svg)");
  }
  const page = new URL("performance.md", docs);
  const block = `\n${paragraphs.join("\n\n")}\n\n${tables(results)}`;
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(resultsBlock, () => block),
  );
}
