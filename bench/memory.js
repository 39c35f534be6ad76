// The peak memory of a process together with its descendants, read from Linux's /proc.

import { readdirSync, readFileSync } from "node:fs";

const pollMs = 50;

/**
 * Each process's own high-water mark is kept, and the marks are added up. So a spike between two polls is not lost,
 * and peaks that do not coincide count as if they did.
 * @param {number} root A process id.
 * @returns {() => number} Stops watching, and gives the peak in bytes: NaN where there is no /proc.
 */
export function watchMemory(root) {
  /** @type {Map<number, number>} */
  const marks = new Map();
  const timer = setInterval(() => {
    for (const pid of family(root)) {
      const kibibytes = /^VmHWM:\s*(\d+)/m.exec(read(`/proc/${pid}/status`))?.[1];
      if (kibibytes) marks.set(pid, Number(kibibytes) * 1024);
    }
  }, pollMs);
  return () => {
    clearInterval(timer);
    return marks.size === 0 ? NaN : [...marks.values()].reduce((sum, mark) => sum + mark);
  };
}

/**
 * @param {number} pid
 * @returns {number[]} The process and its descendants. A child is listed under the thread that started it.
 */
function family(pid) {
  const threads = whileAlive(() => readdirSync(`/proc/${pid}/task`), []);
  const children = threads.flatMap((thread) => read(`/proc/${pid}/task/${thread}/children`).match(/\d+/g) ?? []);
  return [pid, ...children.map(Number).flatMap(family)];
}

/** @param {string} file */
function read(file) {
  return whileAlive(() => readFileSync(file, "utf8"), "");
}

/**
 * A process or thread may end at any moment, and its files go with it.
 * @template T
 * @param {() => T} look
 * @param {T} gone
 */
function whileAlive(look, gone) {
  try {
    return look();
  } catch {
    return gone;
  }
}
