// `map` becomes a loop, with its callback in it.
access(all) fun doubled(_ all: [Word8]): [Word8] {
    return all.map(fun (n: Word8): Word8 { return n * 2 })
}

// A cast to a type without subtypes is a test of the tag.
access(all) fun asByte(_ value: AnyStruct): UInt8? {
    return value as? UInt8
}

// A range that is only looped over is never made.
access(all) fun skip() {
    for n in InclusiveRange<UInt8>(1, 9) {}
}
