entitlement Open
struct interface Shape {
    let sides: Int
    fun area(scale: Int): Int
}
struct interface Left { fun side(): Int { return 0 } }
struct interface Right { fun side(): Int { return 1 } }
struct interface Idle { fun wait() {} } //~ error invalid-requirement

struct Blob: Shape {} //~ error nonconformance
struct Square: Shape { //~ error nonconformance
    let sides: Int
    init() { self.sides = 4 }
    fun area(_ scale: Int): Int { return scale }
}
struct Both: Left, Right {} //~ error conflicting-requirements
resource Coin: Shape {} //~ error invalid-conformance

attachment Tag for Blob {
    access(Open) fun peel() {} //~ error invalid-attachment-entitlement
}

fun use() {
    Tag() //~ error invalid-attachment-use
    attach Tag() to Both() //~ error invalid-attachment-base
    attach Blob() to Both() //~ error not-an-attachment
}
