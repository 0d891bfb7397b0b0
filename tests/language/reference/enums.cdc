enum Suit: UInt8 {
    case clubs
    case hearts
}

//=== cases count from zero
log(Suit.hearts.rawValue) //> 1
log(Suit(rawValue: 0) == Suit.clubs) //> true
log(Suit(rawValue: 2)) //> nil
log(Suit.clubs != Suit.hearts) //> true

//=== an unknown case
log(Suit.stars) //~ error undeclared-member

//=== a raw type is an integer
enum Named: String { case a } //~ error invalid-enum

//=== cases differ
enum Twice: UInt8 {
    case a
    case a //~ error redeclaration
}

//=== a case is not its raw value
let suit: Suit = 0 //~ error type-mismatch
