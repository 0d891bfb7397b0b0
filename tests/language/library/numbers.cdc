//=== integers as text
log((0).toString()) //> "0"
log((-17).toString()) //> "-17"
log(Int8.min.toString()) //> "-128"
log(UInt64.max.toString()) //> "18446744073709551615"
log(Word32.max.toString()) //> "4294967295"
log((4611686018427387904).toString()) //> "4611686018427387904"
log(Int128.min.toString()) //> "-170141183460469231731687303715884105728"
log(UInt256.max) //> 115792089237316195423570985008687907853269984665640564039457584007913129639935

//=== fixed-point numbers show every place
log(0.0) //> 0.00000000
log(0.00000001.toString()) //> "0.00000001"
log((-0.00000001).toString()) //> "-0.00000001"
log(Fix64.min) //> -92233720368.54775808
log(UFix64.max) //> 184467440737.09551615

//=== a number behind a supertype keeps its own form
let numbers: [Number] = [Int8(-1), 2.5, UInt(7)]
for number in numbers { log(number.toString()) }
//> "-1"
//> "2.50000000"
//> "7"

//=== bytes of a fixed width
log(Int8(-1).toBigEndianBytes()) //> [255]
log(Int16(-2).toBigEndianBytes()) //> [255, 254]
log(UInt32(258).toBigEndianBytes()) //> [0, 0, 1, 2]
log(Word64(0).toBigEndianBytes()) //> [0, 0, 0, 0, 0, 0, 0, 0]
log(Fix64(-1).toBigEndianBytes()) //> [255, 255, 255, 255, 250, 10, 31, 0]

//=== Int and UInt take as few bytes as they can
log((0).toBigEndianBytes()) //> [0]
log((127).toBigEndianBytes()) //> [127]
log((255).toBigEndianBytes()) //> [0, 255]
log((-128).toBigEndianBytes()) //> [128]
log(UInt(0).toBigEndianBytes()) //> [0]
log(UInt(255).toBigEndianBytes()) //> [255]
log((1 << 64).toBigEndianBytes()) //> [1, 0, 0, 0, 0, 0, 0, 0, 0]

//=== addresses
let address: Address = 0xbeef
log(address) //> 0x000000000000beef
log(address.toString()) //> "0x000000000000beef"
log(address.toBytes()) //> [0, 0, 0, 0, 0, 0, 190, 239]

//=== enums and their raw values
access(all) enum Tide: UInt8 {
    access(all) case low
    access(all) case high
}
log(Tide.high.rawValue) //> 1
log(Tide(rawValue: 0) == Tide.low) //> true
log(Tide(rawValue: 2)) //> nil
log({Tide.low: "wade", Tide.high: "swim"}[Tide.high]) //> "swim"
