//=== blocks up to the current one exist
fun main() {
    let current = getCurrentBlock()
    log(current.id.length) //> 32
    log(getBlock(at: current.height)!.id[0] == current.id[0]) //> true
    log(getBlock(at: current.height + 1) == nil) //> true
}

//=== random numbers differ
//@ edition classic
fun main(): Bool { return unsafeRandom() != unsafeRandom() } //> true

//=== random numbers reach everything below the modulus
//@ edition 1
fun main() {
    let seen: {UInt8: Bool} = {}
    for round in InclusiveRange(1, 200) { seen[revertibleRandom<UInt8>(modulo: 5)] = true }
    log(seen.length) //> 5
    log(seen[4]) //> true
    log(revertibleRandom<Word256>(modulo: 1)) //> 0
    log(revertibleRandom<UInt256>() > UInt256(UInt128.max)) //> true
    revertibleRandom<UInt64>(modulo: 0) //~ abort zero-modulo
}
