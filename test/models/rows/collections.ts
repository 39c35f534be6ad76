import type { Rows } from "../row.ts";

export const collections: Rows = {
  Map: [`for (const t of new Map([[c(), a()], [c(), b()]]).values()) see(t);`, "A B", "C"],
  "Map from a Map": [`for (const t of new Map(new Map([[c(), a()]])).values()) see(t);`, "A", "C"],
  "Map.groupBy": [`for (const group of Map.groupBy([a(), b()], c).values()) group.forEach(see);`, "A B", "C"],
  "Map#get": [`const k = c(), m = new Map([[k, a()]]); see(m.get(k)); see(m.get(c()));`, "A undefined", "C"],
  "Map#set": [`const m = new Map<Term, Term>(); m.set(c(), a()).set(c(), b()); m.forEach(see);`, "A B", "C"],
  "Map#has": [`const m = new Map([[a(), 0]]); if (!m.has(c())) for (const k of m.keys()) see(k);`, "A", "C"],
  "Map#delete": [`const k = c(), m = new Map([[k, a()]]); if (m.delete(k)) see(m.get(k));`, "undefined", "C"],
  "Map#clear": [`const m = new Map([[c(), a()]]); m.clear(); if (m.size === 0) see(b());`, "B", "C"],
  "Map#forEach": [`new Map([[a(), b()]]).forEach((v, k) => (see(v), see(k), c()));`, "A B", "C"],
  "Map#keys": [`for (const k of new Map([[a(), c()]]).set(b(), c()).keys()) see(k);`, "A B", "C"],
  "Map#values": [`for (const v of new Map([[c(), a()]]).set(c(), b()).values()) see(v);`, "A B", "C"],
  "Map#entries": [`for (const [k] of new Map([[a(), c()]]).entries()) see(k);`, "A", "C"],
  "Map#@@iterator": [`for (const [, v] of new Map([[c(), a()]])) see(v);`, "A", "C"],

  WeakMap: [`const k = c(); see(new WeakMap([[k, a()]]).get(k));`, "A", "C"],
  "WeakMap#get": [`see(new WeakMap([[c(), a()]]).get(c()));`, "undefined", "C"],
  "WeakMap#set": [`const k = c(); see(new WeakMap<Term, Term>().set(k, b()).get(k));`, "B", "C"],
  "WeakMap#has": [`const k = c(), m = new WeakMap([[k, a()]]); if (m.has(k)) see(m.get(k));`, "A", "C"],
  "WeakMap#delete": [`const k = c(), m = new WeakMap([[k, a()]]); if (m.delete(k)) see(m.get(k));`, "undefined", "C"],

  Set: [`new Set([c()]); new Set([a(), b()]).forEach(see);`, "A B", "C"],
  "Set#add": [`const s = new Set<Term>(); new Set().add(c()); s.add(a()).add(b()); s.forEach(see);`, "A B", "C"],
  "Set#has": [`const s = new Set([a()]); if (!s.has(c())) s.forEach(see);`, "A", "C"],
  "Set#delete": [`const s = new Set([a()]); if (!s.delete(c())) s.forEach(see);`, "A", "C"],
  "Set#clear": [`const s = new Set([a()]); c(); s.clear(); see([...s].pop());`, "undefined", "C"],
  "Set#forEach": [`new Set([a(), b()]).forEach((_, k) => (see(k), c()));`, "A B", "C"],
  "Set#keys": [`new Set([c()]).keys(); for (const t of new Set([a()]).keys()) see(t);`, "A", "C"],
  "Set#values": [`new Set([c()]).values(); for (const t of new Set([a()]).values()) see(t);`, "A", "C"],
  "Set#entries": [`new Set([c()]).entries(); for (const [t] of new Set([a()]).entries()) see(t);`, "A", "C"],
  "Set#@@iterator": [`[...new Set([c()])]; [...new Set([a(), b()])].forEach(see);`, "A B", "C"],

  WeakSet: [`const t = a(); if (new WeakSet([t, c()]).has(t)) see(t);`, "A", "C"],
  "WeakSet#add": [`const t = a(); if (new WeakSet().add(c()).add(t).has(t)) see(t);`, "A", "C"],
  "WeakSet#has": [`if (!new WeakSet().has(c())) see(a());`, "A", "C"],
  "WeakSet#delete": [`if (!new WeakSet().delete(c())) see(a());`, "A", "C"],
};
