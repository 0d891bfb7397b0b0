// A cast to a type without subtypes looks at the tag alone.
struct Plain {}
struct Other {}

fun kind(_ value: AnyStruct): String {
    if let n = value as? Int { return "Int ".concat(n.toString()) }
    if let n = value as? UInt128 { return "UInt128 ".concat(n.toString()) }
    if let text = value as? String { return text }
    if let plain = value as? Plain { return "Plain" }
    return "other"
}

//=== by kind and class
fun main() {
    log(kind(1 << 70)) //> "Int 1180591620717411303424"
    log(kind(UInt(1) << 70)) //> "other"
    log(kind(UInt128(7))) //> "UInt128 7"
    log(kind("text")) //> "text"
    log(kind(Plain())) //> "Plain"
    log(kind(Other())) //> "other"
    log(kind(nil)) //> "other"
}

//=== a reference is not its target
fun main() {
    let plain = Plain()
    log(kind(&plain as &Plain)) //> "other"
}
