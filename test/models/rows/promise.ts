import type { Rows } from "../row.ts";

export const promise: Rows = {
  Promise: [`new Promise<Term>((resolve) => (resolve(a()), c())).then(see);`, "A", "C"],
  "Promise.resolve": [`Promise.resolve(c()); Promise.resolve(Promise.resolve(a())).then(see);`, "A", "C"],
  "Promise.reject": [`Promise.reject<Term>(c()).catch(b).then(see);`, "B", "C"],
  "Promise.all of two": [`Promise.all([Promise.resolve(a()), c()]).then(([t]) => see(t));`, "A", "C"],
  "Promise.all of three": [
    `Promise.all([c(), a(), Promise.resolve(b())]).then(([, x, y]) => see(x) && see(y));`,
    "A B",
    "C",
  ],
  "Promise.all of a list": [`Promise.all([c()].map(async () => b())).then((ts) => ts.forEach(see));`, "B", "C"],
  "Promise.all of a Set": [
    `c(); Promise.all(new Set([a(), Promise.resolve(b())])).then((ts) => ts.forEach(see));`,
    "A B",
    "C",
  ],
  "Promise.allSettled": [
    `Promise.allSettled([a(), Promise.reject<Term>(c())]).then((rs) => rs.map((r) => see(r.status === "fulfilled" ? r.value : b())));`,
    "A B",
    "C",
  ],
  "Promise.any": [`Promise.any([Promise.reject<Term>(c()), Promise.resolve(a())]).then(see);`, "A", "C"],
  "Promise.withResolvers": [
    `c(); const { promise, resolve } = Promise.withResolvers<Term>(); promise.then(see); resolve(a());`,
    "A",
    "C",
  ],
  "Promise.race": [`Promise.race([c()]); Promise.race([Promise.resolve(a())]).then(see);`, "A", "C"],
  "Promise#then": [`Promise.resolve(c()).then(async () => b()).then(see);`, "B", "C"],
  "Promise#then on a rejection": [`Promise.reject(c()).then(a, b).then(see);`, "B", "C"],
  "Promise#catch": [`c(); Promise.resolve(a()).catch(b).then(see);`, "A", "C"],
  "Promise#finally": [`Promise.resolve(a()).finally(() => (see(b()), c())).then(see);`, "A B", "C"],
};
