// The compact lists against plain arrays.

import { expect, test } from "vitest";
import { append, count, type Few, itemAt, itemsOf } from "../../src/solve/few.ts";

test("a list has what was appended, in order, through each of its forms", () => {
  const items = Array.from({ length: 7 }, (_, id) => ({ id }));
  let list: Few<{ id: number }>;
  expect([count(list), itemsOf(list)]).toEqual([0, []]);
  for (const item of items) {
    list = append(list, item);
    expect(itemsOf(list)).toEqual(items.slice(0, item.id + 1));
    expect(itemAt(list, count(list) - 1)).toBe(item);
  }
});
