// Wrapping and unwrapping cancel out, and so do the tests on an optional that is known.
pub fun relay(_ n: UInt8): UInt8 {
    let wrapped: UInt8? = n
    if wrapped == nil {
        panic("never")
    }
    return wrapped!
}
