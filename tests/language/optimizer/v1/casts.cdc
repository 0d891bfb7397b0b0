//=== a cast takes a value out of all of its optionals
fun byte(_ value: AnyStruct): UInt8? { return value as? UInt8 }
fun main() {
    let nested: UInt8?? = 3
    log(byte(nested).getType() == Type<UInt8?>()) //> true
    log(byte(nested)) //> 3
}
