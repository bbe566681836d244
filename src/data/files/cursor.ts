import { damaged } from './faults';

/** Reads a binary file from front to back, and never past its end. */
export class Cursor {
  at = 0;
  littleEndian = true;
  private readonly view: DataView;

  constructor(
    private readonly data: Uint8Array,
    private readonly format: string,
  ) {
    this.view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  }

  get left(): number {
    return this.data.length - this.at;
  }

  check(holds: boolean): void {
    if (!holds) throw damaged(this.format);
  }

  /** Gives the position that it started from. */
  skip(size: number): number {
    this.check(size >= 0 && this.at >= 0 && size <= this.left);
    this.at += size;
    return this.at - size;
  }

  bytes(size: number): Uint8Array {
    return this.data.subarray(this.skip(size), this.at);
  }

  /** Another cursor over the next bytes. */
  part(size: number): Cursor {
    return Object.assign(new Cursor(this.bytes(size), this.format), { littleEndian: this.littleEndian });
  }

  ascii(size: number): string {
    return String.fromCharCode(...this.bytes(size));
  }

  unsigned(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let i = 0; i < size; i++)
      value = value * 256 + this.data[start + (this.littleEndian ? size - 1 - i : i)];
    return value;
  }

  int8(): number {
    return this.view.getInt8(this.skip(1));
  }

  int16(): number {
    return this.view.getInt16(this.skip(2), this.littleEndian);
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), this.littleEndian);
  }

  float32(): number {
    return this.view.getFloat32(this.skip(4), this.littleEndian);
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), this.littleEndian);
  }

  /** So many items, each of at least `leastSize` bytes, so that a damaged count allocates nothing. */
  list<T>(length: number, leastSize: number, read: () => T): T[] {
    this.check(length >= 0 && length * leastSize <= this.left);
    return Array.from({ length }, read);
  }
}
