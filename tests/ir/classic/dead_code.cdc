// What is not used goes, unless it may abort.
pub fun idle(_ a: Word8, _ b: UInt8) {
    let unused = a < 3
    let closure = fun () {}
    let mayOverflow = b + b
}
