import { InputError } from '../../../analysis/errors';
import { encodingNamed, type Decode } from '../declared-encoding';
import { decoderOf, WESTERN } from '../encoding';
import { damaged } from '../faults';
import { expandAltrep } from './altrep';
import { NA_INTEGER, type Input } from './input';
import { OTHER, type RObject } from './objects';

// Reads what R's `serialize` writes. Code is stepped over, and nothing is ever run.

const TYPE = {
  symbol: 1,
  environment: 4,
  special: 7,
  builtin: 8,
  text: 9,
  logical: 10,
  integer: 13,
  double: 14,
  complex: 15,
  character: 16,
  list: 19,
  expression: 20,
  bytecode: 21,
  pointer: 22,
  weakReference: 23,
  raw: 24,
  s4: 25,
  altrep: 238,
  nil: 254,
  reference: 255,
};
/** A pairlist, closure, promise, call or `...`: a chain of cells, each with a tag and a value. */
const CHAINS = [2, 3, 5, 6, 17];
/** The empty, base and global environments and other markers, which have no contents. */
const MARKERS = [241, 242, 250, 251, 252, 253, TYPE.nil];
/** A persistent reference, a package or a namespace: each is written as its name. */
const NAMED = [247, 248, 249];
/** Within bytecode, calls are written in a way of their own. */
const CODE = { withAttributes: [239, 240], plain: [2, 6], seenBefore: 243, firstSight: 244 };

const HAS_ATTRIBUTES = 1 << 9;
const HAS_TAG = 1 << 10;
const IS_LATIN1 = 1 << 14;
const IS_UTF8 = 1 << 15;
const DEEPEST = 600;

/** Reads up to the first object, and gives the encoding of the texts that name none. */
export function readHeader(input: Input): string | undefined {
  const version = input.int();
  input.ints(2);
  if (version === 2) return undefined;
  input.cursor.check(version === 3);
  return encodingNamed(new TextDecoder().decode(input.bytes(input.int())));
}

export class ObjectReader {
  private readonly seen: RObject[] = [];
  private readonly decodeUtf8 = decoderOf('utf-8');
  private readonly decodeLatin1 = decoderOf(WESTERN);
  private depth = 0;

  constructor(
    private readonly input: Input,
    private readonly decode: Decode,
  ) {}

  object(flags = this.input.int()): RObject {
    return this.nested(() => this.objectOfType(flags & 255, flags));
  }

  private nested<T>(read: () => T): T {
    if (++this.depth > DEEPEST)
      throw new InputError(
        'The R file holds objects that are nested too deeply. Save the table alone, with saveRDS.',
      );
    const result = read();
    this.depth--;
    return result;
  }

  private objectOfType(type: number, flags: number): RObject {
    const { input } = this;
    if (MARKERS.includes(type)) return OTHER;
    if (CHAINS.includes(type)) return this.chain(flags);
    if (NAMED.includes(type)) {
      input.int();
      this.texts(input.int());
      return this.remember(OTHER);
    }
    switch (type) {
      case TYPE.reference: {
        const known = this.seen[(flags >> 8 || input.int()) - 1];
        input.cursor.check(known !== undefined);
        return known;
      }
      case TYPE.symbol:
        return this.remember({ type: 'symbol', name: this.text() ?? '' });
      case TYPE.environment:
        input.int();
        this.remember(OTHER);
        this.objects(4);
        return OTHER;
      case TYPE.altrep: {
        const [info, state] = this.objects(2);
        return { ...expandAltrep(info, state), attributes: this.attributes() };
      }
      default: {
        const contents = this.contents(type, flags);
        return flags & HAS_ATTRIBUTES ? { ...contents, attributes: this.attributes() } : contents;
      }
    }
  }

  private contents(type: number, flags: number): RObject {
    const { input } = this;
    if (type === TYPE.logical || type === TYPE.integer) {
      const length = this.length();
      const items = input.ints(length);
      const at = (index: number): number => (items(index) === NA_INTEGER ? NaN : items(index));
      return { type: type === TYPE.logical ? 'logical' : 'integer', length, at };
    }
    if (type === TYPE.double) {
      const length = this.length();
      return { type: 'double', length, ...input.doubles(length) };
    }
    if (type === TYPE.character) {
      const texts = this.texts(this.length());
      return { type: 'character', length: texts.length, at: (index) => texts[index] };
    }
    if (type === TYPE.list) return { type: 'list', items: this.objects(this.length()) };
    this.skipContents(type, flags);
    return OTHER;
  }

  private skipContents(type: number, flags: number): void {
    const { input } = this;
    if (type === TYPE.text) this.text(flags);
    else if (type === TYPE.special || type === TYPE.builtin) input.bytes(input.int());
    else if (type === TYPE.complex) input.doubles(2 * this.length());
    else if (type === TYPE.expression) this.objects(this.length());
    else if (type === TYPE.raw) input.skipRaw(this.length());
    else if (type === TYPE.weakReference) this.remember(OTHER);
    else if (type === TYPE.pointer) {
      this.remember(OTHER);
      this.objects(2);
    } else if (type === TYPE.bytecode) {
      input.int();
      this.skipBytecode();
    } else if (type !== TYPE.s4) throw damaged('R');
  }

  private remember(object: RObject): RObject {
    this.seen.push(object);
    return object;
  }

  private length(): number {
    const length = this.input.int();
    return length === -1 ? this.input.int() * 2 ** 32 + (this.input.int() >>> 0) : length;
  }

  private objects(length: number): RObject[] {
    return this.input.cursor.list(length, 2, () => this.object());
  }

  private texts(length: number): (string | null)[] {
    return this.input.cursor.list(length, 4, () => this.text());
  }

  private text(flags = this.input.int()): string | null {
    const { input } = this;
    input.cursor.check((flags & 255) === TYPE.text);
    const length = input.int();
    if (length === -1) return null;
    const bytes = input.bytes(length);
    if (flags & IS_LATIN1) return this.decodeLatin1(bytes);
    // Some readers mark whatever they read as UTF-8.
    const marked = flags & IS_UTF8 ? this.decodeUtf8(bytes) : undefined;
    return marked === undefined || marked.includes('\ufffd') ? this.decode(bytes) : marked;
  }

  /** In a loop, since a chain may be far longer than the stack is deep. */
  private chain(first: number): RObject {
    const items: RObject[] = [];
    const tags: string[] = [];
    let flags = first;
    for (; CHAINS.includes(flags & 255); flags = this.input.int()) {
      if (flags & HAS_ATTRIBUTES) this.object();
      const tag = flags & HAS_TAG ? this.object() : OTHER;
      tags.push(tag.type === 'symbol' ? tag.name : '');
      items.push(this.object());
    }
    if ((flags & 255) !== TYPE.nil) items.push(this.object(flags));
    return { type: 'pairs', items, tags };
  }

  private attributes(): RObject['attributes'] {
    const pairs = this.object();
    return pairs.type === 'pairs' ? new Map(pairs.tags.map((tag, i) => [tag, pairs.items[i]])) : undefined;
  }

  private skipBytecode(): void {
    this.object();
    for (let constants = this.input.int(); constants > 0; constants--) {
      const type = this.input.int();
      this.nested(() => (type === TYPE.bytecode ? this.skipBytecode() : this.skipCall(type)));
    }
  }

  private skipCall(first: number): void {
    const { input } = this;
    for (let type = first; ; type = input.int()) {
      if (type === CODE.seenBefore) return void input.int();
      if (type === CODE.firstSight) {
        input.int();
        type = input.int();
      }
      if (CODE.withAttributes.includes(type)) this.object();
      else if (!CODE.plain.includes(type)) return void this.object();
      this.object();
      this.nested(() => this.skipCall(input.int()));
    }
  }
}
