//=== a literal is unsigned unless it is negative
log((2.5).getType().identifier) //> "UFix64"
log((-2.5).getType().identifier) //> "Fix64"

//=== bounds
log([Fix64.min, Fix64.max]) //> [-92233720368.54775808, 92233720368.54775807]
log([UFix64.min, UFix64.max]) //> [0.00000000, 184467440737.09551615]

//=== a literal must fit
let precise: UFix64 = 0.000000001 //~ error literal-out-of-range
let large: UFix64 = 184467440737.09551616 //~ error literal-out-of-range
let negative: UFix64 = -0.5 //~ error literal-out-of-range

//=== an integer literal is no fixed-point number
let n: UFix64 = 3 //~ error type-mismatch

//=== arithmetic is decimal
log(0.1 + 0.2 == 0.3) //> true
log(1.5 * 2.25) //> 3.37500000
log(2.0 / 3.0) //> 0.66666666
log(7.5 % 2.0) //> 1.50000000
log(0.00000001 * 0.5) //> 0.00000000

//=== underflow
log(1.0 - 1.00000001) //~ abort underflow

//=== overflow
log(UFix64.max * 1.1) //~ abort overflow

//=== saturation
log((1.0).saturatingSubtract(2.0)) //> 0.00000000
log(Fix64.max.saturatingDivide(0.5)) //> 92233720368.54775807

//=== conversions
log(Int(9.99)) //> 9
log(UFix64(12)) //> 12.00000000
log(Fix64(0.25) - Fix64(1)) //> -0.75000000

//=== text and bytes
log((0.5).toString()) //> "0.50000000"
log((0.00000513).toBigEndianBytes()) //> [0, 0, 0, 0, 0, 0, 2, 1]

//=== there is no floating point
let n: Float = 1.0 //~ error undeclared-type
