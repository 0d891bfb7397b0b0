//=== mapping an optional
let some: Int? = 4
let none: Int? = nil
let half = fun (_ n: Int): Int { return n / 2 }
log(some.map(half)) //> 2
log(none.map(half)) //> nil

//=== the function given to map gets a copy
let items: [Int]? = [1]
log(items.map(fun (_ own: [Int]): Int {
    own.append(2)
    return own.length
})) //> 2
log(items) //> [1]

//=== paths
log(StoragePath(identifier: "hold")) //> /storage/hold
log(PublicPath(identifier: "hold") == /public/hold) //> true
log((/public/hold).toString()) //> "/public/hold"

//=== assertions
assert(true)
assert(true, message: "unused")
assert(1 > 2, message: "out of order") //~ abort assertion assertion failed: out of order

//=== panic
panic("adrift") //~ abort panic panic: adrift

//=== logging plain values
fun nothing() {}
log(nothing()) //> ()
log([nil, true] as [Bool?]) //> [nil, true]
log(Type<{String: [Int8; 2]}>()) //> Type<{String: [Int8; 2]}>()

//=== logging stops at a cycle of references
fun main() {
    let items: [AnyStruct] = [1]
    let view = &items as &[AnyStruct]
    items.append(view)
    log(view) //> [1, ...]
}

//=== the types of values
log((1).getType() == Type<Int>()) //> true
log((1 << 70).getType().identifier) //> "Int"
log((1 as Int?).isInstance(Type<Int?>())) //> true
log([1.5].getType().identifier) //> "[UFix64]"
log((/storage/a).getType().identifier) //> "StoragePath"
log("a".isInstance(Type<AnyStruct>())) //> true
log("a".isInstance(Type<Character>())) //> false
log(Type<Int8>().isSubtype(of: Type<SignedInteger>())) //> true
log(Type<Int?>().isSubtype(of: Type<Int>())) //> false

//=== constructing types
let int = Type<Int>()
log(OptionalType(int) == Type<Int?>()) //> true
log(VariableSizedArrayType(int) == Type<[Int]>()) //> true
log(ConstantSizedArrayType(type: int, size: 3) == Type<[Int; 3]>()) //> true
log(DictionaryType(key: int, value: int) == Type<{Int: Int}>()) //> true
log(DictionaryType(key: Type<&Int>(), value: int)) //> nil
log(CapabilityType(Type<&Int>()) == Type<Capability<&Int>>()) //> true
log(CapabilityType(int)) //> nil

//=== finding a composite type by its identifier
struct Buoy {}
log(CompositeType(Type<Buoy>().identifier) == Type<Buoy>()) //> true
log(CompositeType(Type<Buoy>().identifier.concat("s"))) //> nil
log(CompositeType("PublicKey") == Type<PublicKey>()) //> true
log(CompositeType("Int")) //> nil

//=== finding the type of a contract that is not imported
//--- deploy 0x01
access(all) contract Port {
    access(all) struct Berth {
        access(all) let number: Int
        init() { self.number = 3 }
    }
}
//--- script
access(all) fun main() {
    log(CompositeType("A.0000000000000001.Port.Berth")) //> Type<A.0000000000000001.Port.Berth>()
    log(CompositeType("A.0000000000000001.Port.Quay")) //> nil
    log(CompositeType("A.0000000000000002.Port")) //> nil
}
//--- script
import Port from 0x01
access(all) fun main() {
    log(Port.Berth()) //> A.0000000000000001.Port.Berth(number: 3)
}
