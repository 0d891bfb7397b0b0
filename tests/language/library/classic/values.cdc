//=== wide integers take as few bytes as they can
log(Int128(-129).toBigEndianBytes()) //> [255, 127]
log(UInt256(256).toBigEndianBytes()) //> [1, 0]

//=== a string keeps the form that it was written in
log("e\u{301}".utf8) //> [101, 204, 129]
log("e\u{301}") //> "e\u{301}"

//=== logging a function
log(fun (n: Int): Bool { return true }) //> Function((Int): Bool)

//=== constructing types
resource interface Sealed {}
resource Crate: Sealed {}
resource Sack {}
let sealed = Type<@{Sealed}>().identifier.slice(from: 12, upTo: Type<@{Sealed}>().identifier.length - 1)
log(ReferenceType(authorized: true, type: Type<Int>()) == Type<auth &Int>()) //> true
log(FunctionType(parameters: [Type<Int>()], return: Type<Bool>()) == Type<((Int): Bool)>()) //> true
log(InterfaceType(sealed) != nil) //> true
log(CompositeType(sealed)) //> nil
log(RestrictedType(identifier: nil, restrictions: [sealed]) == Type<@{Sealed}>()) //> true
log(RestrictedType(identifier: Type<@Crate>().identifier, restrictions: [sealed]) == Type<@Crate{Sealed}>()) //> true
log(RestrictedType(identifier: Type<@Sack>().identifier, restrictions: [sealed])) //> nil

//=== a cast looks at nested elements
let mixed: {String: [AnyStruct]} = {"a": [1, 2], "b": []}
log(mixed as? {String: [Int]}) //> {"a": [1, 2], "b": []}
log(mixed as? {String: [Bool]}) //> nil

//=== a moved array of resources takes the wider type
resource Oar {}
resource Sail {}
fun main() {
    let oars <- [<-create Oar()]
    let gear: @[AnyResource] <- oars
    gear.append(<-create Sail())
    log(gear.length) //> 2
    destroy gear
}

//=== an old reference cannot see the widened array
resource Oar {}
resource Sail {}
fun main() {
    let oars <- [<-create Oar()]
    let view = &oars as &[Oar]
    let gear: @[AnyResource] <- oars
    gear.append(<-create Sail())
    log(view[1].uuid) //~ abort destroyed-resource
    destroy gear
}

//=== a wider reference cannot add a foreign entry
fun main() {
    let counts = {"a": 1}
    let view = &counts as &{String: AnyStruct}
    view["b"] = 2
    log(view.insert(key: "c", 3)) //> nil
    view["d"] = true //~ abort container-update
}

//=== a wider reference cannot insert a foreign element
fun main() {
    let counts = [1]
    let view = &counts as &[AnyStruct]
    view.insert(at: 0, 2)
    log(view.removeFirst()) //> 2
    view.insert(at: 0, true) //~ abort container-update
}
