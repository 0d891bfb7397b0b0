// The rules of arithmetic that only classic has.

//=== big and fixed-point quotients are Euclidean
log([-7 / 2, -7 / -2, 7 / -2, -7 % 2]) //> [-4, 4, -3, -1]
log([Int128(-7) / 2, Int128(-8) / 2]) //> [-4, -4]
log(-0x10000000000000001 / 0x10000000000000000) //> -2
log(-0.00000001 * 0.5) //> -0.00000001
log(-1.0 / Fix64(3.0)) //> -0.33333334

//=== quotients of up to 64 bits go toward zero
log([Int8(-7) / 2, Int8(-7) / -2]) //> [-3, 3]
log(Int64(-7) / 2) //> -3

//=== a conversion to a word does not wrap
let n = 256
Word8(n) //~ abort overflow

//=== a wide shift by more than 64 bits can count
Int128(1) >> Int128.max //~ abort overflow
