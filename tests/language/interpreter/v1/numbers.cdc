// The rules of arithmetic that only edition 1 has.

//=== all quotients go toward zero
log([-7 / 2, -7 / -2, 7 / -2, -7 % 2]) //> [-3, 3, -3, -1]
log(Int256(-7) / 2) //> -3
log(-0.00000001 * 0.5) //> 0.00000000
log(-1.0 / Fix64(3.0)) //> -0.33333333

//=== a conversion to a word wraps
let n = -1
log(Word8(n)) //> 255
log(Word128(n) == Word128.max) //> true

//=== a wide shift by more than 64 bits can count
log(Int128(-1) >> Int128.max) //> 0

//=== Fix128 rounds down where Fix64 drops the fraction
let wide: Fix128 = -1.000000005
log(Int(wide)) //> -2
log(Fix64(wide)) //> -1.00000001
log(Int(Fix64(wide))) //> -1

//=== the range is checked before digits are dropped
let tiny: UFix128 = 0.000000001
UFix64(UFix128(UFix64.max) + tiny) //~ abort overflow
