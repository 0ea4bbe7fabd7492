// Records that both a kernel and its wrapper read. A subject declares them in its `layout.ts`, and the build
// writes the kernel's classes from that, so no offset is kept by hand.

/** `usize` is an address. */
export type FieldType = 'i32' | 'u32' | 'f32' | 'usize' | 'u64' | 'f64' | 'v128';

export const WORD_BYTES = 4;
export const LANES = 4;
export const VECTOR_BYTES = LANES * WORD_BYTES;
export const DOUBLE_BYTES = 2 * WORD_BYTES;
const WORDS: Record<FieldType, number> = { i32: 1, u32: 1, f32: 1, usize: 1, u64: 2, f64: 2, v128: LANES };

export interface Struct<Field extends string = string> {
  /** Of the kernel's class. */
  readonly name: string;
  readonly types: Readonly<Record<Field, FieldType>>;
  /** Where each field starts, in words. */
  readonly at: Readonly<Record<Field, number>>;
  readonly words: number;
  readonly bytes: number;
}

/** A record's values. */
export type Fields<Of extends Struct> = Record<keyof Of['at'], number>;

/** Wide fields come first, since the kernel's compiler would pad to align them. */
export function struct<Field extends string>(name: string, types: Record<Field, FieldType>): Struct<Field> {
  const at = {} as Record<Field, number>;
  let words = 0;
  for (const field in types) {
    if (words % WORDS[types[field]] !== 0) throw new Error(`${name}.${field} is not aligned`);
    at[field] = words;
    words += WORDS[types[field]];
  }
  return { name, types, at, words, bytes: WORD_BYTES * words };
}
