function hashOf(text: string, from: number, to: number): number {
  let hash = 0;
  for (let index = from; index < to; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 2) ^ (hash >>> 17);
}

/**
 * A map whose keys can be looked up where they stand in a line. A Map would need each word cut out and hashed by the
 * engine, and on a miss it reads other keys' strings from all over the heap.
 */
export class WordTable<Value> {
  /** In the order of their adding. */
  readonly values: Value[] = [];
  private readonly words: string[] = [];
  /** Pairs of a hash and a place in `words`, counted from 1 so that 0 is an empty slot. At most half are full. */
  private slots = new Int32Array(128);

  get(text: string, from = 0, to = text.length): Value | undefined {
    const { slots } = this;
    const hash = hashOf(text, from, to);
    const mask = slots.length - 2;
    for (let slot = hash & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const place = slots[slot + 1] - 1;
      const word = slots[slot] === hash ? this.words[place] : undefined;
      if (word?.length === to - from && text.startsWith(word, from)) return this.values[place];
    }
    return undefined;
  }

  /** Adds a word that is not in the table. */
  add(word: string, value: Value): Value {
    this.values.push(value);
    this.occupy(hashOf(word, 0, word.length), this.words.push(word));
    if (this.words.length * 4 > this.slots.length) this.grow();
    return value;
  }

  private occupy(hash: number, place: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = hash;
    slots[slot + 1] = place;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 4);
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot + 1] !== 0) this.occupy(old[slot], old[slot + 1]);
  }
}
