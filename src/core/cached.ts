// Memoisation over a map.

interface Cache<Key, Item> {
  has(key: Key): boolean;
  get(key: Key): Item | undefined;
  set(key: Key, item: Item): unknown;
}

/** What `cache` has for `key`, which `compute` makes the first time. */
export function cached<Key, Item>(cache: Cache<Key, Item>, key: Key, compute: (key: Key) => NoInfer<Item>): Item {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known!;
  const item = compute(key);
  cache.set(key, item);
  return item;
}
