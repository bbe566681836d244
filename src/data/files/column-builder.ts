import type { Column } from '../table';

const ALWAYS_REMEMBERED = 512;
const BLOCK_BITS = 10;
const BLOCK = 1 << BLOCK_BITS;

/** Texts joined into blocks: a tenth of the memory of as many strings. */
export class TextStore {
  size = 0;
  private readonly blocks: { joined: string; bounds: Uint32Array }[] = [];
  private open: string[] = [];

  add(text: string): number {
    if (this.open.push(text) === BLOCK) {
      const bounds = new Uint32Array(BLOCK + 1);
      for (let i = 0; i < BLOCK; i++) bounds[i + 1] = bounds[i] + this.open[i].length;
      this.blocks.push({ joined: this.open.join(''), bounds });
      this.open = [];
    }
    return this.size++;
  }

  readonly text = (entry: number): string => {
    const block = this.blocks[entry >> BLOCK_BITS];
    const at = entry & (BLOCK - 1);
    return block ? block.joined.slice(block.bounds[at], block.bounds[at + 1]) : this.open[at];
  };
}

/** A substring can keep the whole chunk that it was cut from alive; a copy does not. */
function detach(text: string): string {
  return text.length > 12 ? ` ${text}`.slice(1) : text;
}

export class ColumnBuilder {
  private readonly store = new TextStore();
  private readonly known = new Map<string, number>();
  private entryOfRow: Column['entryOfRow'] = new Uint8Array(64);
  rows = 0;
  private lastText: string | null = null;
  private lastEntry = 0;

  /** `remembered` bounds the texts that are looked up, and so the memory that the look-up takes. */
  constructor(private readonly remembered = 1 << 16) {}

  add(text: string): void {
    if (text !== this.lastText) {
      this.lastText = text;
      this.lastEntry = this.known.get(text) ?? this.addEntry(detach(text));
    }
    if (this.rows === this.entryOfRow.length) this.resize(Math.ceil(this.rows * 1.5));
    this.entryOfRow[this.rows++] = this.lastEntry;
  }

  finish(name: string): Column {
    const { size: entries, text } = this.store;
    return { name, entryOfRow: this.entryOfRow.slice(0, this.rows), entries, text };
  }

  private addEntry(text: string): number {
    const entry = this.store.add(text);
    if (entry < this.remembered) this.known.set(text, entry);
    // Where most cells are new, a large look-up costs time and saves little.
    if (entry === 4 * this.remembered && 2 * entry > this.rows)
      for (const [known, at] of this.known) if (at >= ALWAYS_REMEMBERED) this.known.delete(known);
    if (entry === 2 ** 8 || entry === 2 ** 16) this.resize(this.entryOfRow.length);
    return entry;
  }

  private resize(length: number): void {
    const { size } = this.store;
    const Narrow = size > 2 ** 8 ? Uint16Array : Uint8Array;
    const resized = size > 2 ** 16 ? new Uint32Array(length) : new Narrow(length);
    resized.set(this.entryOfRow);
    this.entryOfRow = resized;
  }
}

/** Builders for the columns of one table, which share a budget for their look-ups. */
export function columnBuilders(columns: number): ColumnBuilder[] {
  const remembered = Math.min(1 << 16, Math.max(ALWAYS_REMEMBERED, Math.floor(2 ** 21 / columns)));
  return Array.from({ length: columns }, () => new ColumnBuilder(remembered));
}
