// The steps are only read, so they are made once. The pair is changed, and is made each time.
pub fun walk(_ start: Word8) {
    var at = start
    while at != 0 {
        for step in [1, 3] as [Word8] { at = at + step }
        let pair: [Word8] = [0, 0]
        pair.append(at)
    }
}
