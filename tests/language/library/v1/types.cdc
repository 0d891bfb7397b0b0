//--- deploy 0x01
access(all) contract Port {
    access(all) entitlement Moor
    access(all) resource interface Tied {}
    access(all) resource interface Lit {}
    access(all) struct interface Named {}
}

//=== constructing types
//--- script
import Port from 0x01
access(all) fun main() {
    let port = "A.0000000000000001.Port."
    let int = Type<Int>()
    let moor = ReferenceType(entitlements: [port.concat("Moor")], type: int)
    log(moor == Type<auth(Port.Moor) &Int>()) //> true
    log(ReferenceType(entitlements: [], type: int) == Type<&Int>()) //> true
    log(ReferenceType(entitlements: [port.concat("Tied")], type: int)) //> nil
    let both = IntersectionType(types: [port.concat("Tied"), port.concat("Lit")])
    log(both == Type<@{Port.Lit, Port.Tied}>()) //> true
    log(IntersectionType(types: [port.concat("Tied"), port.concat("Named")])) //> nil
    log(IntersectionType(types: [])) //> nil
    log(InclusiveRangeType(int) == Type<InclusiveRange<Int>>()) //> true
    log(InclusiveRangeType(Type<UFix64>())) //> nil
    log(FunctionType(parameters: [int], return: int) == Type<fun(Int): Int>()) //> true
}

//=== where a type comes from
//--- script
import Port from 0x01
access(all) fun main() {
    log(Type<Port>().address) //> 0x0000000000000001
    log(Type<Port>().contractName) //> "Port"
    log(Type<[Port]>().address) //> nil
    log(Type<Int>().contractName) //> nil
    log(Type<Port>().isRecovered) //> false
}
