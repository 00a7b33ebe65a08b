// What the kernel asks JavaScript for.

/** Writes what `String` gives for any number, and returns the end. */
export declare function spellNumber(value: f64, at: i32, decimalMark: i32): i32;
