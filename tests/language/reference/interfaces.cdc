struct interface Priced {
    access(all) let name: String
    access(all) fun price(count: Int): Int {
        pre { count > 0: "buy something" }
        post { result >= count: "nothing is free" }
    }
}
struct Tea: Priced {
    access(all) let name: String
    access(all) let each: Int
    init(each: Int) {
        self.name = "tea"
        self.each = each
    }
    access(all) fun price(count: Int): Int { return count * self.each }
}

//=== a value is used through its interface
struct Cake: Priced {
    access(all) let name: String
    init() { self.name = "cake" }
    access(all) fun price(count: Int): Int { return 100 }
}
let menu: [{Priced}] = [Tea(each: 3), Cake()]
for item in menu { log(item.name.concat(item.price(count: 2).toString())) }
//> "tea6"
//> "cake100"
log((menu[0] as? Tea)?.each) //> 3
log((menu[1] as? Tea)?.each) //> nil

//=== only its members show
let item: {Priced} = Tea(each: 3)
log(item.each) //~ error undeclared-member

//=== its precondition binds a direct call
//@ abort precondition buy something
Tea(each: 3).price(count: 0)

//=== its postcondition binds a direct call
//@ abort postcondition nothing is free
Tea(each: 0).price(count: 1)

//=== conformance is declared, not inferred
struct interface Marker {}
let marked: {Marker} = Tea(each: 1) //~ error type-mismatch

//=== a member is missing
struct Empty: Priced {} //~ error nonconformance

//=== a field's type differs
struct interface Sized { access(all) let size: Int }
struct Box: Sized { access(all) let size: UInt8; init() { self.size = 1 } } //~ error nonconformance

//=== a field's kind differs
struct interface Sized { access(all) let size: Int }
struct Box: Sized { access(all) var size: Int; init() { self.size = 1 } } //~ error nonconformance

//=== a label differs
struct interface Runner { access(all) fun run(laps: Int) }
struct Dog: Runner { access(all) fun run(times: Int) {} } //~ error nonconformance

//=== a result differs
struct interface Runner { access(all) fun run(): Int }
struct Dog: Runner { access(all) fun run(): String { return "" } } //~ error nonconformance

//=== an implementation is less visible
struct interface Runner { access(all) fun run() }
struct Dog: Runner { access(self) fun run() {} } //~ error nonconformance

//=== the kinds differ
struct interface Marker {}
resource Coin: Marker {} //~ error invalid-conformance

//=== an interface has no instances
struct interface Marker {}
let marker = Marker() //~ error undeclared-name

//=== an initializer is required, with its conditions
struct interface Counted {
    access(all) let count: Int
    init(count: Int) { post { self.count == count } } //~ abort postcondition
}
struct Cheat: Counted {
    access(all) let count: Int
    init(count: Int) { self.count = count + 1 }
}
Cheat(count: 1)

//=== an interface requires another
struct interface Animal { access(all) fun legs(): Int }
struct interface Pet: Animal {}
struct Cat: Pet { access(all) fun legs(): Int { return 4 } }
let pet: {Pet} = Cat()
let animal: {Animal} = pet
log(pet.legs() + animal.legs()) //> 8

//=== whose members are then required too
struct interface Animal { access(all) fun legs(): Int }
struct interface Pet: Animal {}
struct Rock: Pet {} //~ error nonconformance

//=== several interfaces make one type
struct interface Left { access(all) fun left(): Int }
struct interface Right { access(all) fun right(): Int }
struct Both: Left, Right {
    access(all) fun left(): Int { return 1 }
    access(all) fun right(): Int { return 2 }
}
let both: {Left, Right} = Both()
let one: {Right} = both
log(both.left() + one.right()) //> 3
