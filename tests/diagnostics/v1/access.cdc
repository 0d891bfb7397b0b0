entitlement Open
entitlement Read
entitlement Write
entitlement mapping Inside {
    Open -> Read
    Open -> Write
}

struct Safe {
    access(self) let code: Int
    access(all) var label: String
    access(mapping Inside) let items: [Int]
    access(Open) fun open() {}
    access(mapping Open) let a: Int //~ error not-a-mapping
    access(Safe) let b: Int //~ error not-an-entitlement
    access(mapping Inside) let c: &Int? //~ error invalid-mapping-use
    init() { panic("never") }
}

access(self) struct Hidden {} //~ error invalid-access-modifier

fun use(safe: &Safe, either: auth(Open | Read) &Safe) {
    log(safe.code) //~ error access-denied
    safe.label = "mine" //~ error access-denied
    safe.open() //~ error missing-entitlement
    safe.items[0] = 1 //~ error missing-entitlement
    log(either.items) //~ error unrepresentable-mapping
}
