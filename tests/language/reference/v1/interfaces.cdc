//=== a default function serves unless it is replaced
struct interface Greeter {
    access(all) let name: String
    access(all) fun greet(): String { return "hello ".concat(self.name) }
}
struct Plain: Greeter {
    access(all) let name: String
    init() { self.name = "Ann" }
}
struct Gruff: Greeter {
    access(all) let name: String
    init() { self.name = "Bo" }
    access(all) fun greet(): String { return "hm" }
}
let all: [{Greeter}] = [Plain(), Gruff()]
log([all[0].greet(), all[1].greet()]) //> ["hello Ann", "hm"]

//=== two defaults conflict
struct interface Left { access(all) fun go() { log("left") } }
struct interface Right { access(all) fun go() { log("right") } }
struct Torn: Left, Right {} //~ error conflicting-requirements

//=== one default may arrive twice
struct interface Base { access(all) fun go() { log("base") } }
struct interface Left: Base {}
struct interface Right: Base {}
struct Whole: Left, Right {}
Whole().go() //> "base"

//=== an interface does not replace a default
struct interface Base { access(all) fun go() { log("base") } }
struct interface Derived: Base { access(all) fun go() { log("derived") } } //~ error nonconformance

//=== inherited members agree
struct interface Base { access(all) var id: Int }
struct interface Derived: Base { access(all) var id: String } //~ error nonconformance

//=== inheritance has no cycle
struct interface Loop: Loop {} //~ error cyclic-declaration

//=== there is no default initializer
struct interface Base { init() { log("made") } } //~ error invalid-requirement

//=== a requirement may be less than public
contract Club {
    struct interface Member { access(contract) fun dues(): Int }
    struct Patron: Member { access(contract) fun dues(): Int { return 5 } }
    fun income(): Int { return Patron().dues() }
}
log(Club.income()) //> 5

//=== conditions run depth first, and back again
event Step(name: String)
struct interface Root { access(all) fun go() { pre { emit Step(name: "root") } post { emit Step(name: "/root") } } }
struct interface Left: Root { access(all) fun go() { pre { emit Step(name: "left") } post { emit Step(name: "/left") } } }
struct interface Right: Root { access(all) fun go() { pre { emit Step(name: "right") } post { emit Step(name: "/right") } } }
struct Walker: Left, Right { access(all) fun go() { pre { emit Step(name: "own") } } }
Walker().go()
//* Step(name: "left")
//* Step(name: "root")
//* Step(name: "right")
//* Step(name: "own")
//* Step(name: "/right")
//* Step(name: "/root")
//* Step(name: "/left")

//=== destruction emits events, from the inside out
resource Seed {
    event ResourceDestroyed(weight: Int = self.weight)
    let weight: Int
    init() { self.weight = 2 }
}
resource Pod {
    event ResourceDestroyed(label: String = "pod")
    let seed: @Seed
    init() { self.seed <- create Seed() }
}
destroy create Pod()
//* Seed.ResourceDestroyed(weight: 2)
//* Pod.ResourceDestroyed(label: "pod")

//=== each of their parameters has a default
resource Seed { event ResourceDestroyed(weight: Int) } //~ error syntax-unexpected-token
