fun noisy(_ value: Bool): Bool {
    log("evaluated")
    return value
}

//=== negation
let n = 4
log(-n) //> -4
log(!(n == 4)) //> false

//=== negation is typed
log(!1) //~ error invalid-operand
log(-true) //~ error invalid-operand

//=== assignment is no expression
var a = 1
var b = 2
a = b = 3 //~ error syntax-unexpected-token

//=== only a place is assigned to
fun one(): Int { return 1 }
one() = 2 //~ error invalid-assignment-target

//=== swapping
var left = "l"
var right = "r"
left <-> right
let list = [1, 2, 3]
list[0] <-> list[2]
log([left, right]) //> ["r", "l"]
log(list) //> [3, 2, 1]

//=== a swap is no expression
var a = 1
var b = 2
a <-> b <-> a //~ error syntax-unexpected-token

//=== a constant is not swapped
var a = 1
let b = 2
a <-> b //~ error assignment-to-constant

//=== both sides of a swap have one type
var a = 1
var b = "2"
a <-> b //~ error type-mismatch

//=== logic
log([true && true, true && false, false && true, false && false]) //> [true, false, false, false]
log([true || true, true || false, false || true, false || false]) //> [true, true, true, false]

//=== logic stops early
log(false && noisy(true)) //> false
log(true || noisy(false)) //> true
log(true && noisy(false))
//> "evaluated"
//> false

//=== logic takes booleans
log(1 && true) //~ error invalid-operands

//=== comparisons
log([3 < 4, 4 < 4, 4 <= 4, 5 <= 4]) //> [true, false, true, false]
log([5 > 4, 4 > 4, 4 >= 4, 3 >= 4]) //> [true, false, true, false]
log([3 == 3, 3 != 3, true == false, true != false]) //> [true, false, false, true]

//=== comparisons are typed
log(1 == true) //~ error invalid-operands
log(Int8(1) < Int16(2)) //~ error invalid-operands

//=== the conditional operator evaluates one arm
log(true ? false : noisy(true)) //> false
let maybe = 2 < 1 ? nil : 7
log(maybe!) //> 7

//=== its test is a boolean
log(1 ? 2 : 3) //~ error type-mismatch

//=== precedence
log(2 + 3 * 4 - 10 % 4) //> 12
log((2 + 3) * 4) //> 20
log(1 + 1 < 3 == true) //> true
log(true || false && false) //> true
log(false || true ? 1 : 2) //> 1
log(1 | 2 ^ 3 & 4 << 1 + 1) //> 3

//=== associativity
log(20 - 5 - 3) //> 12
log(64 / 8 / 2) //> 4
log(false ? 1 : true ? 2 : 3) //> 2
