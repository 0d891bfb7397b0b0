// Shifts and remainders at their edges.

//=== a left shift drops what leaves the type
log([Int8(3) << 6, Int8(1) << 8]) //> [-64, 0]
log(UInt128.max << 127 == UInt128(1) << 127) //> true
log(0 << 0xffffffffff) //> 0

//=== a right shift rounds down
log([Int8(-7) >> 1, Int8(-7) >> 100, Int8(7) >> 100]) //> [-4, -1, 0]
log(-7 >> 0xffffffffff) //> -1

//=== a negative count
let count: Int8 = -1
Int8(1) << count //~ abort negative-shift

//=== a fixed-point remainder has the sign of its dividend
log(-7.5 % Fix64(2.0)) //> -1.50000000

//=== it needs a quotient that fits
UFix64.max % 0.5 //~ abort overflow
