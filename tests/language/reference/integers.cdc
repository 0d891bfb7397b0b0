//=== literals in four bases
log(0b1101) //> 13
log(0o755) //> 493
log(0xBeEf) //> 48879
log(0099) //> 99
log(0b0001_0000) //> 16
log(12_000_000) //> 12000000
log(0xff_ff) //> 65535

//=== an unknown base
let n = 0q12 //~ error syntax-invalid-number

//=== a prefix without digits
let n = 0x //~ error syntax-invalid-number

//=== an underscore does not end a literal
let n = 10_ //~ error syntax-invalid-number

//=== a leading underscore makes a name
let n = _10 //~ error undeclared-name

//=== signed bounds
log([Int8.min, Int8.max]) //> [-128, 127]
log([Int16.min, Int16.max]) //> [-32768, 32767]
log([Int32.min, Int32.max]) //> [-2147483648, 2147483647]
log([Int64.min, Int64.max]) //> [-9223372036854775808, 9223372036854775807]
log(Int(Int128.min) == -(1 << 127) && Int(Int128.max) == (1 << 127) - 1) //> true
log(Int(Int256.min) == -(1 << 255) && Int(Int256.max) == (1 << 255) - 1) //> true

//=== unsigned bounds
log([UInt8.min, UInt8.max]) //> [0, 255]
log(UInt16.max) //> 65535
log(UInt32.max) //> 4294967295
log(UInt64.max) //> 18446744073709551615
log(Int(UInt128.max) == (1 << 128) - 1) //> true
log(Int(UInt256.max) == (1 << 256) - 1) //> true
log(Word8.max) //> 255
log(Word16.max) //> 65535
log(Word32.max) //> 4294967295
log(Word64.max) //> 18446744073709551615
log(UInt.min) //> 0

//=== Int has no bounds
log(Int.max) //~ error undeclared-member

//=== a literal must fit its type
let a: Int8 = -128
let b: Int8 = 128 //~ error literal-out-of-range
let c: UInt16 = -1 //~ error literal-out-of-range
let d: Word8 = 256 //~ error literal-out-of-range
let e: UInt = -1 //~ error literal-out-of-range

//=== Int grows as needed
log(99999999999999999999 * 99999999999999999999) //> 9999999999999999999800000000000000000001
log(4611686018427387903 + 1 - 1) //> 4611686018427387903

//=== integer types do not mix
let narrow: UInt8 = 1
let wide: UInt32 = 1
let sum = narrow + wide //~ error invalid-operands
let widened: UInt32 = narrow //~ error type-mismatch
let word: Word8 = narrow //~ error type-mismatch

//=== a conversion mixes them
let narrow: UInt8 = 200
let wide: UInt32 = 100
log(UInt32(narrow) + wide) //> 300

//=== a conversion checks the range
let n = 300
log(UInt8(n)) //~ abort overflow

//=== a conversion refuses a negative value
let n = -1
log(UInt64(n)) //~ abort underflow

//=== a literal operand takes the other operand's type
let n: Int8 = 100
log((n + 27).getType().identifier) //> "Int8"

//=== division rounds toward zero
let a: Int64 = -17
log([a / 5, a % 5]) //> [-3, -2]
log([17 / 5, 17 % 5]) //> [3, 2]

//=== division by zero
let zero = 0
log(1 / zero) //~ abort division-by-zero

//=== remainder by zero
let zero: Word8 = 0
log(zero % zero) //~ abort division-by-zero

//=== a sum overflows
log(UInt16.max + 1) //~ abort overflow

//=== a difference underflows
let one: UInt = 1
log(one - 2) //~ abort underflow

//=== a product overflows
let n: Int32 = 65536
log(n * n) //~ abort overflow

//=== a wide product overflows
log(UInt256.max * 2) //~ abort overflow

//=== a negation overflows
log(-Int16.min) //~ abort overflow

//=== a quotient overflows
let minusOne: Int64 = -1
log(Int64.min / minusOne) //~ abort overflow

//=== words wrap
log(Word16.max + 2) //> 1
log(Word32.min - 1) //> 4294967295
log(Word64.max * Word64.max) //> 1

//=== saturation stops at the bounds
log(Int8.max.saturatingAdd(5)) //> 127
log(Int8.min.saturatingSubtract(5)) //> -128
log(Int16.min.saturatingMultiply(2)) //> -32768
log(Int32.min.saturatingDivide(-1)) //> 2147483647
log(UInt64(3).saturatingSubtract(4)) //> 0
log(UInt256.max.saturatingMultiply(2) == UInt256.max) //> true
log(UInt(3).saturatingSubtract(4)) //> 0
log(UInt8(3).saturatingAdd(4)) //> 7

//=== saturation exists only where a bound can be passed
let int = 1
log(int.saturatingAdd(1)) //~ error undeclared-member
log(UInt(1).saturatingAdd(1)) //~ error undeclared-member
log(UInt8(1).saturatingDivide(1)) //~ error undeclared-member
log(Word8(1).saturatingAdd(1)) //~ error undeclared-member

//=== text and bytes
log((-75).toString()) //> "-75"
log((66051).toBigEndianBytes()) //> [1, 2, 3]
log(UInt32(258).toBigEndianBytes()) //> [0, 0, 1, 2]
log(Int16(-2).toBigEndianBytes()) //> [255, 254]

//=== bitwise operators
log([12 & 10, 12 | 10, 12 ^ 10]) //> [8, 14, 6]
log([3 << 4, -16 >> 2, -1 & 0xff]) //> [48, -4, 255]

//=== bitwise operators take integers
log(1.0 & 2.0) //~ error invalid-operands

//=== number supertypes
let any: Number = UInt8(4)
let whole: Integer = 5
let signed: SignedNumber = -1.5
let fraction: FixedPoint = 2.5
log([any.toString(), whole.toString(), signed.toString(), fraction.toString()]) //> ["4", "5", "-1.50000000", "2.50000000"]

//=== a supertype holds only its own kind
let unsigned: UInt8 = 1
let signed: SignedInteger = unsigned //~ error type-mismatch
