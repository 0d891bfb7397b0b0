// A loop over a short literal is unrolled, and the literal goes. The table is only read, so it is
// made once. The pair is changed, and is made each time.
pub fun walk(_ start: Word8) {
    var at = start
    while at != 0 {
        for step in [1, 3] as [Word8] { at = at * step }
        let table: [Word8] = [7, 0]
        at = table[at & 1]
        let pair: [Word8] = [0, 0]
        pair.append(at)
    }
}
