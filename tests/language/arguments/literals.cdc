// Arguments written as Cadence literals.

//=== each takes the type of its parameter
//@ arg -128
//@ arg 0xff
//@ arg 1.5
//@ arg 3
//@ arg 0x01
//@ arg /storage/a
//@ arg true
fun main(a: Int8, b: Word8, c: Fix64, d: UFix64, e: Address, f: StoragePath, g: Bool) {
    let all: [AnyStruct] = [a, b + 1, c, d, e, f, g]
    log(all) //> [-128, 0, 1.50000000, 3.00000000, 0x0000000000000001, /storage/a, true]
}

//=== a string needs no quotes
//@ arg two words
//@ arg "a\tb"
//@ arg 42
//@ arg nil
//@ arg nil
//@ arg x
fun main(a: String, b: String, c: String, d: String, e: String?, f: Character) {
    log([a, b, c, d]) //> ["two words", "a\tb", "42", "nil"]
    log(e == nil) //> true
    log(f) //> "x"
}

//=== containers have their declared types
//@ arg {0x0a: [1, nil]}
//@ arg []
fun main(a: {Address: [UInt8?]}, b: [String]) {
    log(a) //> {0x000000000000000a: [1, nil]}
    log(a.getType() == Type<{Address: [UInt8?]}>()) //> true
    b.append("x")
    log(b) //> ["x"]
}

//=== an abstract type takes the literal's own
//@ arg [1, 2]
//@ arg -0.5
fun main(a: AnyStruct, b: Number) {
    log(a.getType() == Type<[Int]>()) //> true
    log(b.getType() == Type<Fix64>()) //> true
}

//=== out of range
//@ arg [1, 256]
//@ invalid invalid-argument holds no more than 255
fun main(a: [UInt8]) {}

//=== too many decimal places
//@ arg 0.000000001
//@ invalid invalid-argument at most 8 decimal places
fun main(a: UFix64) {}

//=== a fraction is no integer
//@ arg 1.0
//@ invalid invalid-argument not a literal of type `Int`
fun main(a: Int) {}

//=== an expression is no literal
//@ arg 1 + 1
//@ invalid invalid-argument not a literal
fun main(a: Int) {}

//=== nil needs an optional
//@ arg nil
//@ invalid invalid-argument expected `Int`
fun main(a: Int) {}

//=== a decimal number is no address
//@ arg 10
//@ invalid invalid-argument not an address
fun main(a: Address) {}

//=== a path of another domain
//@ arg /public/a
//@ invalid invalid-argument expected `StoragePath`
fun main(a: StoragePath) {}

//=== the length of a fixed-size array
//@ arg [1, 2, 3]
//@ invalid invalid-argument got 3 elements
fun main(a: [Int; 2]) {}

//=== a key twice
//@ arg {"a": 1, "a": 2}
//@ invalid invalid-argument a key twice
fun main(a: {String: Int}) {}

//=== two characters
//@ arg ab
//@ invalid invalid-argument not one character
fun main(a: Character) {}

//=== arguments are refused before anything runs
//@ arg x
//@ invalid invalid-argument
log("ran")
fun main(a: Int) {}
