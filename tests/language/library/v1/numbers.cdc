//=== integers from text
log(Int.fromString("-0012")) //> -12
log(Int.fromString("+36893488147419103232")) //> 36893488147419103232
log(Int8.fromString("-128")) //> -128
log(UInt256.fromString("0")) //> 0
log(Int8.fromString("128")) //> nil
log(UInt8.fromString("+1")) //> nil
log(UInt.fromString("-1")) //> nil
for text in ["", "-", " 1", "1_0", "0x1", "1.0", "--1", "\u{661}"] {
    assert(Int.fromString(text) == nil, message: text)
}

//=== fixed-point numbers from text
log(UFix64.fromString("1.5")) //> 1.50000000
log(Fix64.fromString("-0.00000001")) //> -0.00000001
log(Fix128.fromString("0.000000000000000000000001")) //> 0.000000000000000000000001
for text in ["1", "1.", ".5", "1.000000001", "-0.0", "1.-5", "184467440737.09551616"] {
    assert(UFix64.fromString(text) == nil, message: text)
}

//=== wide integers fill their width
log(Int128(-2).toBigEndianBytes()) //> [255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 254]
log(Word256(1).toBigEndianBytes().length) //> 32

//=== numbers from bytes
log(Int16.fromBigEndianBytes([255, 254])) //> -2
log(Int16.fromBigEndianBytes([254])) //> 254
log(Int16.fromBigEndianBytes([0, 0, 1])) //> nil
log(Int.fromBigEndianBytes([254])) //> -2
log(UInt.fromBigEndianBytes([])) //> 0
log(Fix64.fromBigEndianBytes(Fix64.min.toBigEndianBytes())) //> -92233720368.54775808
log(Int256.fromBigEndianBytes(Int256.min.toBigEndianBytes()) == Int256.min) //> true

//=== addresses from text and bytes
log(Address.fromString("0xAbc")) //> 0x0000000000000abc
log(Address.fromString("abc")) //> nil
log(Address.fromString("0x00000000000000001")) //> nil
log(Address.fromBytes([1, 0])) //> 0x0000000000000100
Address.fromBytes([0, 0, 0, 0, 0, 0, 0, 0, 1]) //~ abort overflow
