//=== a cast takes a value out of all of its optionals
fun byte(_ value: AnyStruct): UInt8? { return value as? UInt8 }
fun main() {
    let nested: UInt8?? = 3
    log(byte(nested).getType() == Type<UInt8?>()) //> true
    log(byte(nested)) //> 3
}

//=== an element of a literal gains an optional through a reference of a supertype
fun main() {
    let all: [UInt8] = [1]
    let first = (&all as &[UInt8?])[0]
    log([first as AnyStruct][0].getType() == Type<UInt8?>()) //> true
}
