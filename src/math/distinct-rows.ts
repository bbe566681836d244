const FIRST_ROOM = 64;

/** Numbers rows of equal width in the order in which they first appear, and keeps one copy of each. */
export class DistinctRows {
  count = 0;
  /** Write a row here, and then call `add`. */
  readonly row: Float64Array;
  private readonly words: Int32Array;
  private stored: Float64Array;
  private hashes = new Int32Array(FIRST_ROOM);
  /** Open addressing, at most half full: a row's number from 1, or 0. */
  private slots = new Int32Array(2 * FIRST_ROOM);

  constructor(readonly width: number) {
    this.row = new Float64Array(width);
    this.words = new Int32Array(this.row.buffer);
    this.stored = new Float64Array(FIRST_ROOM * width);
  }

  /** The number of the row. */
  add(): number {
    if (this.count === this.hashes.length) this.grow();
    const { words, slots, hashes } = this;
    let hash = 0;
    for (let i = 0; i < words.length; i++) {
      hash = Math.imul(hash ^ words[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] > 0; slot = (slot + 1) & mask)
      if (hashes[slots[slot] - 1] === hash && this.holds(slots[slot] - 1)) return slots[slot] - 1;
    this.stored.set(this.row, this.count * this.width);
    hashes[this.count] = hash;
    slots[slot] = ++this.count;
    return this.count - 1;
  }

  /** Count × width. */
  rows(): Float64Array {
    return this.stored.slice(0, this.count * this.width);
  }

  private holds(known: number): boolean {
    const { row, stored, width } = this;
    for (let j = 0; j < width; j++) if (stored[known * width + j] !== row[j]) return false;
    return true;
  }

  private grow(): void {
    const { stored, hashes } = this;
    this.stored = new Float64Array(2 * stored.length);
    this.stored.set(stored);
    this.hashes = new Int32Array(2 * hashes.length);
    this.hashes.set(hashes);
    this.slots = new Int32Array(4 * hashes.length);
    const mask = this.slots.length - 1;
    hashes.forEach((hash, known) => {
      let slot = hash & mask;
      while (this.slots[slot] > 0) slot = (slot + 1) & mask;
      this.slots[slot] = known + 1;
    });
  }
}
