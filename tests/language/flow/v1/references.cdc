// A reference whose resource has visibly moved is refused before anything runs.
resource Inner { fun ping() {} }
resource Outer {
    var inner: @Inner
    init() { self.inner <- create Inner() }
}

//=== after a move
fun f(_ a: @Inner): @Inner {
    let ref = &a as &Inner
    let b <- a
    ref.ping() //~ error invalidated-reference
    return <-b
}

//=== into a field, and through a second variable
fun f(_ outer: @Outer) {
    let whole = &outer as &Outer
    let part = whole.inner
    destroy outer
    part.ping() //~ error invalidated-reference
}

//=== to either of two
fun f(_ a: @Inner, _ b: @Inner, _ c: Bool) {
    let ref = c ? &a as &Inner : &b as &Inner
    destroy b
    ref.ping() //~ error invalidated-reference
    destroy a
}

//=== a new reference replaces the old
fun main() {
    let a <- create Inner()
    var ref = &a as &Inner
    let b <- a
    ref = &b as &Inner
    ref.ping()
    destroy b
}

//=== the target of a shift is empty while its replacement is made
fun make(_ id: UInt64): @Inner { return <-create Inner() }
fun f() {
    var a <- create Inner()
    let old <- a <- make(a.uuid) //~ error use-after-move
    destroy old
    destroy a
}

//=== code after branches that end in different ways
fun f(_ c: Bool): Int {
    if c { return 1 } else { panic("no") }
    return 0 //~ error unreachable-code
}
