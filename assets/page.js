// The HTML report's script: a list of findings with filters, beside the source with the chosen finding's path.
// Text from the checked program only ever becomes text nodes.

/** @import { Location } from "../src/core/findings.ts" */
/** @import { PageData, PageItem } from "../src/report/html.ts" */
/** @import { Step } from "../src/report/wording.ts" */
/** @typedef {{ text: string, kind: string }} Span */

/** @type {PageData} */
const data = JSON.parse(document.getElementById("report")?.textContent ?? "");
const texts = new Map(data.files);
const moved = new Map(data.moved);
const verdicts = ["reachable", "open", "unknown", "clause", "comment", "never called", "proved", "exhaustive"];
/** A list of thousands is built a page at a time. */
const pageSize = 300;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} className
 * @param {() => void} onClick
 * @param {...(Node | string)} children
 */
function button(className, onClick, ...children) {
  const made = element("button", className, ...children);
  made.addEventListener("click", onClick);
  return made;
}

/** A sentence in which backticks mark code. @param {string} text */
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));

/** @param {Location} location */
const place = ({ file, line, column }) => element("span", "place", `${file}:${line}:${column}`);

/** @param {HTMLElement} scope @param {HTMLElement | undefined} chosen */
function makeCurrent(scope, chosen) {
  scope.querySelector("[aria-current]")?.removeAttribute("aria-current");
  chosen?.setAttribute("aria-current", "true");
}

// The source pane.

const sourceTitle = element("div", "title");
const sourceLines = element("div", "lines");
/** @type {{ file?: string, lines: Span[][], marked: number[] }} */
const shown = { lines: [], marked: [] };

/** The text's lines, each as runs of one kind of token. @param {string} text */
function highlight(text) {
  /** @type {Span[][]} */
  const lines = [[]];
  /** @param {Prism.TokenStream} stream @param {string} kind */
  const add = (stream, kind) => {
    if (Array.isArray(stream)) for (const token of stream) add(token, kind);
    else if (typeof stream !== "string") add(stream.content, stream.type);
    else {
      for (const [index, part] of stream.split("\n").entries()) {
        if (index > 0) lines.push([]);
        if (part) lines.at(-1)?.push({ text: part, kind });
      }
    }
  };
  add(Prism.tokenize(text, Prism.languages.typescript ?? {}), "");
  return lines;
}

/** One line, with the columns from `from` up to `to` marked. @param {Span[]} spans */
function lineElement(spans, from = 0, to = 0) {
  const line = element("div", to > from ? "line here" : "line");
  let column = 0;
  for (const { text, kind } of spans) {
    const [start, end] = [Math.max(0, from - column), Math.max(0, to - column)];
    const marked = text.slice(start, end);
    const parts = marked ? [text.slice(0, start), element("mark", "", marked), text.slice(end)] : [text];
    line.append(element("span", kind && `token-${kind}`, ...parts));
    column += text.length;
  }
  return line;
}

/** @param {Step} step */
function showStep({ location, note }) {
  const { file, line, endLine } = location;
  const [column, endColumn] = moved.get(JSON.stringify(location)) ?? [location.column, location.endColumn];
  if (shown.file !== file) {
    Object.assign(shown, { file, lines: highlight(texts.get(file) ?? ""), marked: [] });
    sourceLines.replaceChildren();
    for (const spans of shown.lines) sourceLines.append(lineElement(spans));
  }
  /** @param {number} number @param {number} [from] @param {number} [to] */
  const redraw = (number, from, to) =>
    sourceLines.children[number - 1]?.replaceWith(lineElement(shown.lines[number - 1] ?? [], from, to));
  for (const number of shown.marked.splice(0)) redraw(number);
  for (let number = line; number <= endLine; number++) {
    redraw(number, number === line ? column - 1 : 0, number === endLine ? endColumn - 1 : Infinity);
    shown.marked.push(number);
  }
  sourceTitle.replaceChildren(place(location), " ", ...prose(note));
  sourceLines.children[line - 1]?.scrollIntoView({ block: "center" });
}

// The chosen finding.

const detail = element("div", "detail");

/** @param {PageItem} item */
function showItem(item) {
  const facts = item.facts.flatMap(([name, text]) => [element("dt", "", name), element("dd", "", ...prose(text))]);
  const routes = item.routes.map(({ steps }) => element("ol", "route", ...steps.map(stepElement)));
  detail.replaceChildren(element("h2", "", ...prose(item.headline)), element("dl", "", ...facts), ...routes);
  showStep({ location: item.location, note: "" });
}

/** @param {Step} step */
function stepElement(step) {
  const choose = () => {
    makeCurrent(detail, chooser);
    showStep(step);
  };
  const chooser = button("step", choose, element("span", "", ...prose(step.note)), place(step.location));
  return element("li", "", chooser);
}

// The list and its filters.

const list = element("nav", "list");
const search = Object.assign(element("input", ""), { type: "search", placeholder: "Filter by file or text" });
const hasFindings = data.items.some(({ severity }) => severity);
const hidden = { verdict: new Set(hasFindings ? ["exhaustive"] : []), rule: new Set() };

/** @param {"verdict" | "rule"} key @param {string[]} names */
function filter(key, names) {
  const boxes = [...new Set(names)].flatMap((name) => {
    const { length } = data.items.filter((item) => item[key] === name);
    const box = Object.assign(element("input", ""), { type: "checkbox", value: name, checked: !hidden[key].has(name) });
    box.addEventListener("change", () => {
      hidden[key][box.checked ? "delete" : "add"](name);
      showList();
    });
    return length > 0 ? [element("label", "", box, name, element("span", "count", String(length)))] : [];
  });
  return element("fieldset", "", element("legend", "", key), ...boxes);
}

/** What fails the run comes first, and what has been accepted last. @param {PageItem} item */
function urgency({ severity, suppressed, verdict }) {
  const weight = suppressed ? 3 : severity === "error" ? 0 : severity === "warn" ? 1 : 2;
  return weight * verdicts.length + verdicts.indexOf(verdict);
}

/** @param {PageItem} item */
function itemElement(item) {
  const status = item.suppressed ? "accepted" : item.severity;
  const tags = element(
    "span",
    "tags",
    element("span", `verdict ${item.verdict}`, item.verdict),
    element("span", "", item.rule),
    element("span", `status ${status}`, status ?? ""),
  );
  const choose = () => {
    makeCurrent(list, chooser);
    showItem(item);
  };
  const chooser = button("item", choose, tags, element("span", "", ...prose(item.headline)), place(item.location));
  return chooser;
}

/** @param {PageItem[]} items */
function appendPage(items) {
  list.append(...items.slice(0, pageSize).map(itemElement));
  if (items.length <= pageSize) return;
  const showMore = () => {
    more.remove();
    appendPage(items.slice(pageSize));
  };
  const more = button("more", showMore, `Show more (${items.length - pageSize} left)`);
  list.append(more);
}

function showList() {
  const words = search.value.toLowerCase();
  const items = data.items
    .filter(({ verdict, rule }) => !hidden.verdict.has(verdict) && !hidden.rule.has(rule))
    .filter(({ location, headline }) => `${location.file} ${headline}`.toLowerCase().includes(words));
  list.replaceChildren(items.length > 0 ? "" : element("p", "empty", "Nothing to list."));
  appendPage(items.toSorted((a, b) => urgency(a) - urgency(b)));
}

search.ariaLabel = search.placeholder;
search.addEventListener("input", showList);

const notes = data.notes.map((note) => element("li", "", ...prose(note)));
const notices = element(
  "details",
  "",
  element("summary", "", `Notices (${notes.length})`),
  element("ul", "", ...notes),
);
notices.hidden = notes.length === 0;
const rules = data.items.map(({ rule }) => rule).toSorted();
document.body.append(
  element("header", "", element("h1", "", "matchproof"), element("p", "", data.summary), notices),
  element("aside", "", element("div", "filters", filter("verdict", verdicts), filter("rule", rules), search), list),
  element("main", "", detail, element("section", "source", sourceTitle, sourceLines)),
);
showList();
list.querySelector("button")?.click();
