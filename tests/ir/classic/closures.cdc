// In a loop, the only function of the type is inlined, and any other leaves the loop for good.
pub fun adder(_ step: Word8): ((Word8): Word8) {
    return fun (n: Word8): Word8 { return n + step }
}

pub fun settle(_ next: ((Word8): Word8)) {
    var n: Word8 = 1
    while n != 0 {
        n = next(n)
    }
}
