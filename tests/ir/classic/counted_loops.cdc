// A loop with a few iterations is unrolled, and a named constant is known.
let width = 2 * 4

fun word(_ bytes: [UInt8]): Word64 {
    var word: Word64 = 0
    var i = 0
    while i < 3 {
        word = word | Word64(bytes[i]) << Word64(width * i)
        i = i + 1
    }
    return word
}

// So is the length of an array of constant size.
fun parity(_ pair: [Word8; 2]): Word8 {
    var parity: Word8 = 0
    var i = 0
    while i < pair.length {
        parity = parity ^ pair[i]
        i = i + 1
    }
    return parity
}
