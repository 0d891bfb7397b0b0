//=== a cast leaves a value in its optional
fun byte(_ value: AnyStruct): UInt8? { return value as? UInt8 }
fun main() {
    let optional: UInt8? = 3
    log(byte(optional)) //> nil
}
