import type { Address } from '../kernels/kernels';
import type { Box } from '../types';
import { inRange, rangeOf, type BlockIndex, type Lattice } from './lattice';

export interface Block extends BlockIndex {
  readonly address: Address;
}

interface Entry extends Block {
  /** The next block with the same key. */
  next: Entry | undefined;
}

/** A small integer, which a Map looks up fastest. It repeats every 1024 blocks. */
function keyOf(x: number, y: number, z: number): number {
  return (x & 1023) | ((y & 1023) << 10) | ((z & 1023) << 20);
}

/** A sparse set of equal blocks of heap memory. New ones are zeroed, and dropped ones are used again. */
export class BlockStore {
  private readonly entries: Entry[] = [];
  private readonly byKey = new Map<number, Entry>();
  private readonly spare: Address[] = [];

  constructor(
    protected readonly lattice: Lattice,
    readonly blockBytes: number,
  ) {}

  /** In order of creation, unless they have been sorted. */
  get all(): readonly Block[] {
    return this.entries;
  }

  get bytes(): number {
    return this.entries.length * this.blockBytes;
  }

  /** It is quick when few have been added since the last time. */
  sort(compare: (a: Block, b: Block) => number): void {
    this.entries.sort(compare);
  }

  within(range: Box): Block[] {
    return this.entries.filter((block) => inRange(block, range));
  }

  bounds(): Box | undefined {
    const range = rangeOf(this.entries);
    return range && this.lattice.boxOf(range);
  }

  find(x: number, y: number, z: number): Block | undefined {
    let entry = this.byKey.get(keyOf(x, y, z));
    while (entry && (entry.x !== x || entry.y !== y || entry.z !== z)) entry = entry.next;
    return entry;
  }

  /** The block that holds a cell. */
  findCell(i: number, j: number, k: number): Block | undefined {
    const shift = 31 - Math.clz32(this.lattice.edge);
    return this.find(i >> shift, j >> shift, k >> shift);
  }

  ensure(x: number, y: number, z: number): Block {
    const found = this.find(x, y, z);
    if (found) return found;
    const address = this.nextAddress();
    this.spare.pop();
    const entry = { x: x | 0, y: y | 0, z: z | 0, address, next: this.byKey.get(keyOf(x, y, z)) };
    this.byKey.set(keyOf(x, y, z), entry);
    this.entries.push(entry);
    return entry;
  }

  /** The zeroed memory that the next new block will get. Whoever writes to it must then create that block. */
  nextAddress(): Address {
    if (this.spare.length === 0) this.spare.push(this.lattice.heap.allocate(this.blockBytes));
    return this.spare[this.spare.length - 1];
  }

  /** Frees some blocks, and says where they were. */
  drop(isUnwanted: (block: Block) => boolean): BlockIndex[] {
    const dropped: Entry[] = [];
    let kept = 0;
    for (const entry of this.entries) {
      if (isUnwanted(entry)) dropped.push(entry);
      else this.entries[kept++] = entry;
    }
    this.entries.length = kept;
    for (const entry of dropped) this.release(entry);
    return dropped;
  }

  /** Each block in order, as 32-bit words: its index, then its memory. */
  save(): Int32Array {
    const words = this.blockBytes / 4;
    const saved = new Int32Array(this.entries.length * (3 + words));
    this.entries.forEach(({ x, y, z, address }, i) => {
      saved.set([x, y, z], i * (3 + words));
      saved.set(this.lattice.heap.i32.subarray(address / 4, address / 4 + words), i * (3 + words) + 3);
    });
    return saved;
  }

  restore(saved: Int32Array): void {
    const words = this.blockBytes / 4;
    for (let at = 0; at < saved.length; at += 3 + words) {
      const { address } = this.ensure(saved[at], saved[at + 1], saved[at + 2]);
      this.lattice.heap.i32.set(saved.subarray(at + 3, at + 3 + words), address / 4);
    }
  }

  private release(entry: Entry): void {
    const key = keyOf(entry.x, entry.y, entry.z);
    let before = this.byKey.get(key);
    if (before !== entry) {
      while (before && before.next !== entry) before = before.next;
      if (before) before.next = entry.next;
    } else if (entry.next) this.byKey.set(key, entry.next);
    else this.byKey.delete(key);
    this.lattice.heap.u8.fill(0, entry.address, entry.address + this.blockBytes);
    this.spare.push(entry.address);
  }
}
