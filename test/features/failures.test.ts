// The ways to write a failure, and the functions that never return although they are none.

import { terms, testVariants } from "./variants.ts";

const prelude = `${terms}
function fail(): never { throw new Error(); }
`;

const failingBy = (result: string, helpers = ""): string =>
  `${helpers} function use(t: Term) { switch (t.kind) { case "A": return 0; default: return ${result}; } } use(<<a() ~ b()>>);`;

testVariants(
  { prelude, findings: ["switch proved", "switch reachable B"] },
  {
    "a call in a template": failingBy("`${fail()}`"),
    "a call in an argument": failingBy("String(fail())"),
    "a call in a field": failingBy("{ value: fail() }"),
    "a call under satisfies": failingBy("fail() satisfies never"),
    "a function that is called where it stands": failingBy("(() => { throw new Error(); })()"),
    "an arrow that hands on": failingBy("die()", "const die = () => fail();"),
    "a function that logs and hands on": failingBy("die()", "function die() { coin(); fail(); }"),
    "a match in a main loop": `
    function serve(t: Term): never { for (;;) { switch (t.kind) { case "A": continue; default: fail(); } } }
    serve(<<a() ~ b()>>);`,
    "a match before the end of the process": `
    declare function exit(code: number): never;
    function main(t: Term): never { switch (t.kind) { case "A": coin(); break; default: fail(); } exit(0); }
    main(<<a() ~ b()>>);`,
  },
);
