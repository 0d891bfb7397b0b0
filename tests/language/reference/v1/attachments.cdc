entitlement Repaint
resource interface Vehicle {}
resource Bike: Vehicle {
    access(all) let gears: Int
    access(self) let serial: Int
    init() {
        self.gears = 3
        self.serial = 77
    }
    access(Repaint) fun repaint(): String { return "painted" }
}
attachment Basket for Bike {
    access(all) let volume: Int
    init(perGear: Int) { self.volume = base.gears * perGear }
    access(Repaint) fun refresh(): String { return base.repaint() }
}
attachment Bell for Vehicle {}

//=== attach, use and remove
fun main() {
    let bike <- attach Basket(perGear: 2) to <-create Bike()
    log(bike[Basket]?.volume) //> 6
    log(bike[Basket]!.refresh()) //> "painted"
    log(bike[Bell] == nil) //> true
    remove Basket from bike
    remove Bell from bike
    log(bike[Basket] == nil) //> true
    destroy bike
}

//=== iteration
fun main() {
    let bike <- attach Bell() to <-attach Basket(perGear: 1) to <-create Bike()
    var count = 0
    bike.forEachAttachment(fun (part: &AnyResourceAttachment) { count = count + 1 })
    log(count) //> 2
    destroy bike
}

//=== one of each
fun main() {
    let bike <- attach Bell() to <-create Bike()
    destroy attach Bell() to <-bike //~ abort duplicate-attachment
}

//=== a structure is copied with them
struct Card {}
attachment Stamp for Card {}
let plain = Card()
let stamped = attach Stamp() to plain
let copy = stamped
remove Stamp from stamped
log([plain[Stamp] == nil, stamped[Stamp] == nil, copy[Stamp] == nil]) //> [true, true, false]

//=== an attachment has the entitlements of its base
fun borrow(_ bike: &Bike) { bike[Basket]!.refresh() } //~ error missing-entitlement

//=== base has those of the function
attachment Brush for Bike { access(all) fun paint() { base.repaint() } } //~ error missing-entitlement

//=== base keeps its secrets
attachment Spy for Bike { access(all) fun read(): Int { return base.serial } } //~ error access-denied

//=== no entitlement that the base lacks
entitlement Fly
attachment Wings for Bike { access(Fly) fun fly() {} } //~ error invalid-attachment-entitlement

//=== an attachment is no value
fun hold(_ bell: @Bell) { destroy bell } //~ error attachment-as-type

//=== it is made only by attach
struct Card {}
attachment Stamp for Card {}
Stamp() //~ error invalid-attachment-use

//=== it fits only its base
resource Boat {}
fun main() { destroy attach Bell() to <-create Boat() } //~ error invalid-attachment-base
