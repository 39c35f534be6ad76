// Lists that mostly hold one item. There are millions of them, and an array of one is larger than what it holds.

/** An item must not be an array itself. */
export type Few<Item extends object> = Item | Item[] | undefined;

export function count<Item extends object>(list: Few<Item>): number {
  return list === undefined ? 0 : Array.isArray(list) ? list.length : 1;
}

/** `index` must be below the count. */
export function itemAt<Item extends object>(list: Few<Item>, index: number): Item {
  return Array.isArray(list) ? list[index]! : list!;
}

/** May change the list. `push` reserves room for 17 items, so short lists are copied instead. */
export function append<Item extends object>(list: Few<Item>, item: Item): Few<Item> {
  if (list === undefined) return item;
  if (!Array.isArray(list)) return [list, item];
  if (list.length === 2) return [list[0]!, list[1]!, item];
  if (list.length === 3) return [list[0]!, list[1]!, list[2]!, item];
  list.push(item);
  return list;
}

export function itemsOf<Item extends object>(list: Few<Item>): readonly Item[] {
  return list === undefined ? [] : Array.isArray(list) ? list : [list];
}
