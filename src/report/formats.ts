// The table of formats. Each is loaded only when it is asked for.

import { printableJson } from "./printable.ts";
import type { CheckReport, View } from "./report.ts";

export const formats = ["text", "json", "sarif", "github", "html"] as const;
export type Format = (typeof formats)[number];

type Renderer = (report: CheckReport, view: View) => string;

const renderers: Readonly<Record<Format, () => Promise<Renderer>>> = {
  text: async () => (await import("./text.ts")).renderText,
  json: () => Promise.resolve((report) => printableJson(report)),
  sarif: async () => (await import("./sarif.ts")).renderSarif,
  github: async () => (await import("./github.ts")).renderGithub,
  html: async () => (await import("./html.ts")).renderHtml,
};

export async function render(format: Format, report: CheckReport, view: View): Promise<string> {
  return (await renderers[format]())(report, view);
}
