entitlement Open
entitlement Lock
entitlement Manage
struct Door {
    access(Open) fun open(): String { return "opened" }
    access(Open | Lock) fun knock(): String { return "knocked" }
    access(Open, Lock) fun rekey(): String { return "rekeyed" }
}
entitlement mapping Keyring {
    Manage -> Open
    Manage -> Lock
}
struct House {
    access(mapping Keyring) let door: Door
    access(mapping Identity) let gate: Door
    access(all) let shed: Door
    init() {
        self.door = Door()
        self.gate = Door()
        self.shed = Door()
    }
}
let door = Door()
let house = House()

//=== an owner needs none
log(door.rekey()) //> "rekeyed"

//=== a reference has what it was given
let opener = &door as auth(Open) &Door
let either = &door as auth(Open | Lock) &Door
let both = &door as auth(Open, Lock) &Door
log([opener.open(), opener.knock(), either.knock(), both.rekey()]) //> ["opened", "knocked", "knocked", "rekeyed"]

//=== and no more
(&door as &Door).knock() //~ error missing-entitlement
(&door as auth(Lock) &Door).open() //~ error missing-entitlement
(&door as auth(Open) &Door).rekey() //~ error missing-entitlement
(&door as auth(Open | Lock) &Door).open() //~ error missing-entitlement

//=== more entitlements make a subtype
let both = &door as auth(Open, Lock) &Door
let opener: auth(Open) &Door = both
let either: auth(Open | Lock) &Door = opener
let again: auth(Open) &Door = either //~ error type-mismatch
let raised: auth(Open, Lock) &Door = opener //~ error type-mismatch

//=== a downcast wins nothing back
let plain: &Door = &door as auth(Open) &Door
log((plain as? auth(Open) &Door) == nil) //> true
let vague = &door as auth(Open) &AnyStruct
log((vague as! auth(Open) &Door).open()) //> "opened"

//=== the separators do not mix
fun mixed(_ door: auth(Open, Lock | Manage) &Door) {} //~ error syntax-mixed-entitlements

//=== an entitlement is no type for a value
fun hold(_ key: Open) {} //~ error entitlement-as-type

//=== it shares the names of types
entitlement Paint
struct Paint {} //~ error redeclaration

//=== a mapping decides what a field's reference has
let manager = &house as auth(Manage) &House
log(manager.door.rekey()) //> "rekeyed"
log((&house as auth(Open) &House).gate.open()) //> "opened"

//=== what is not mapped is lost
(&house as auth(Open) &House).door.open() //~ error missing-entitlement
(&house as auth(Manage) &House).gate.open() //~ error missing-entitlement
(&house as auth(Open) &House).shed.open() //~ error missing-entitlement

//=== a mapping includes others
entitlement mapping Master {
    include Identity
    include Keyring
}
struct Hotel {
    access(mapping Master) let door: Door
    init() { self.door = Door() }
}
let hotel = Hotel()
log((&hotel as auth(Open) &Hotel).door.open()) //> "opened"
log((&hotel as auth(Manage) &Hotel).door.rekey()) //> "rekeyed"

//=== but not itself
entitlement mapping Loop { include Loop } //~ error cyclic-declaration

//=== an implementation keeps the requirement's entitlements
struct interface Guarded { access(Open) fun open() }
struct Ajar: Guarded { access(all) fun open() {} } //~ error nonconformance

//=== containers change through entitled references
let list = [1]
(&list as auth(Insert) &[Int]).append(2)
(&list as auth(Remove) &[Int]).removeFirst()
let mutable = &list as auth(Mutate) &[Int]
mutable[0] = mutable[0] * 5
log(list) //> [10]

//=== and through no others
let list = [1]
(&list as &[Int]).append(2) //~ error missing-entitlement
(&list as auth(Insert) &[Int]).removeFirst() //~ error missing-entitlement
let insertable = &list as auth(Insert) &[Int]
insertable[0] = 2 //~ error missing-entitlement
