//=== mixed literals need an annotation
let list = [1, "two"] //~ error annotation-needed
let table = {1: 1, 2: "two"} //~ error annotation-needed

//=== with one they are fine
let list: [AnyStruct] = [1, "two"]
let table: {Int: AnyStruct} = {1: 1, 2: "two"}
log(list.length + table.length) //> 4

//=== nothing is inferred from nothing
let list = [] //~ error annotation-needed
let table = {} //~ error annotation-needed
let maybe = nil //~ error annotation-needed

//=== an alternative has the optional's type
let count: Int? = nil
log(count ?? "none") //~ error type-mismatch

//=== only an optional is forced
let count = 3
log(count!) //~ error not-optional

//=== unless Flow's leniency is asked for
//@ flow-compat
let count = 3
log(count!) //> 3

//=== a literal operand must fit the other operand's type
let n: Int8 = 1
log(n + 1000) //~ error literal-out-of-range

//=== semicolons do not repeat
let a = 1;; let b = 2 //~ error syntax-extra-separator

//=== an escape names a Unicode scalar
let half = "\u{D800}" //~ error syntax-invalid-escape

//=== a copy takes the declared element type
let numbers = [1]
let things: [AnyStruct] = numbers
things.append("two")
log(things) //> [1, "two"]

//=== a downcast looks at the elements
let things: [AnyStruct] = [1, 2]
log(things as? [Int]) //> [1, 2]
things.append("three")
log(things as? [Int]) //> nil

//=== a write through a reference must fit the array itself
let numbers = [1]
let things = &numbers as &[AnyStruct]
things.append("two") //~ abort container-update

//=== keys are covariant
let names = {1: "one"}
let wide: {Integer: String} = names
log(wide[1]) //> "one"

//=== any type can be downcast
let number: Number = 3
log(number as? Int) //> 3
log(3 as? String) //> nil

//=== but not across the line between resources and the rest
resource Coin {}
let thing: AnyStruct = 1
destroy thing as! @Coin //~ error impossible-cast

//=== a conversion to a word checks the range
let n = 300
log(Word8(n)) //~ abort overflow

//=== wrapping operators
log(UInt8.max &+ 2) //> 1
log(Int8.min &- 1) //> 127
log(Int256.max &* 2) //> -2
log(UInt8(2) &+ UInt8(16) &* 16) //> 2

//=== wrapping needs a width
log(1 &+ 1) //~ error invalid-operands

//=== nested entries are assigned through their keys
let tables = {"a": {1: 1}}
tables["a"][2] = 4
log(tables) //> {"a": {1: 1, 2: 4}}

//=== arrays of a fixed size are joined
let pair: [Int; 2] = [1, 2]
log(pair.concat(pair)) //> [1, 2, 1, 2]

//=== a cast does not look inside an optional
let maybe: Int? = 3
log([maybe as? Int, (maybe as? Int?) ?? nil]) //> [nil, 3]
