entitlement Open
struct interface Sized { let size: Int }
struct interface Named { let size: String }
struct Box {}
attachment Tag for Box {}

fun annotations(
    _ a: Tag, //~ error attachment-as-type
    _ b: Open, //~ error entitlement-as-type
    _ c: Sized, //~ error interface-as-type
    _ d: {Sized, Named}, //~ error intersection-member-clash
    _ e: {Box}, //~ error invalid-intersection
    _ f: [Int; 0x2], //~ error invalid-array-size
    _ g: {Box: Int}, //~ error invalid-key-type
    _ h: Capability<Int>, //~ error invalid-type-argument
    _ i: InclusiveRange, //~ error missing-type-argument
    _ j: &(Int?), //~ error reference-to-optional
    _ k: Int<Int> //~ error type-argument-count
) {}

fun literals() {
    let empty = [] //~ error annotation-needed
    let pair: [Int; 2] = [1] //~ error array-size-mismatch
    let owner: Address = 1 //~ error invalid-address
    let letter: Character = "ab" //~ error invalid-character
    let place = /shared/box //~ error invalid-path
    let byte: UInt8 = 256 //~ error literal-out-of-range
    let debt: UFix64 = -0.5 //~ error literal-out-of-range
}

fun operators(box: Box, small: UInt8, maybe: Int?, reference: &Box) {
    box as? {Sized} //~ error impossible-cast
    log(-small) //~ error invalid-operand
    log("a" + "b") //~ error invalid-operands
    log(&reference as &AnyStruct) //~ error nested-reference
    log([box].contains(box)) //~ error not-equatable
    log(small[0]) //~ error not-indexable
    for x in small {} //~ error not-iterable
    log(small ?? 1) //~ error not-optional
    let wide: Int = small //~ error type-mismatch
    let certain: Int = maybe //~ error type-mismatch
}
