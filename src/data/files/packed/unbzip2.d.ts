/** The decoder inside unbzip2-stream, which needs nothing of Node, unlike the stream around it. */
declare module 'unbzip2-stream/lib/bzip2.js' {
  /** Gives the next so many bits. With null, it moves on to a whole byte. */
  type Bits = (count: number | null) => number;

  const bzip2: {
    /** Gives the size of the blocks, in 100,000 bytes. */
    header(bits: Bits): number;
    /** Decodes a block. Gives the checksum so far, or null at the end of the stream. */
    decompress(
      bits: Bits,
      write: (byte: number) => void,
      work: Int32Array,
      workSize: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}

declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export default function bitIterator(
    nextBytes: () => Uint8Array,
  ): ((count: number | null) => number) & { bytesRead: number };
}
