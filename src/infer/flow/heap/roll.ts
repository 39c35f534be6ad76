// A growing set that tells its watchers of each item, whether that came before or after them. It has no cap.

export class Roll<Item> {
  readonly items = new Set<Item>();
  private readonly watchers: ((item: Item) => void)[] = [];

  add(item: Item): void {
    if (this.items.has(item)) return;
    this.items.add(item);
    for (const watcher of [...this.watchers]) watcher(item);
  }

  watch(watcher: (item: Item) => void): void {
    this.watchers.push(watcher);
    for (const item of [...this.items]) watcher(item);
  }
}
